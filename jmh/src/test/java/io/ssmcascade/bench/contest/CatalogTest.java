package io.ssmcascade.bench.contest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The names of contests. */
class CatalogTest {
  private static List<String> names(String pattern) {
    return List.copyOf(Catalog.matching(pattern).keySet());
  }

  @Test
  void anySizeThatAPatternSpellsOutIsAContest() {
    assertEquals(List.of("dense/48/double", "dense/48/float"), names("dense/48/.*"));
    assertEquals(
        List.of("fir-fastest/7/float", "fir-fastest/900/float"),
        names("fir-fastest/(900|7)/float"));
  }

  @Test
  void aWildcardTakesNoSizeFromAnotherKind() {
    assertEquals(List.of("dense/48/float", "comb/1116/float"), names("(dense/48|comb/.*)/float"));
  }

  @Test
  void aSizeOutOfRangeIsNoContest() {
    assertEquals(List.of(), names("dense/(0|99999999999)/double"));
  }
}
