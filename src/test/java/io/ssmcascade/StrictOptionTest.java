package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Strictness is part of the options' value, and of their stored form from version 3 on. */
class StrictOptionTest {
  private static final Path FIXTURES = Path.of("src/test/resources");

  /** The fixture holds these, so add none. */
  static List<PlanOptions> stored() {
    return List.of(
        PlanOptions.DEFAULT,
        PlanOptions.FASTEST,
        PlanOptions.FASTEST.withPieceLength(64).withChunkSize(8));
  }

  @Test
  void theDefaultIsStrictAndOtherChoicesLeaveThatAlone() {
    assertTrue(PlanOptions.DEFAULT.isStrict());
    assertFalse(PlanOptions.FASTEST.withSchedule(Schedule.SWEEP).withWaveletOrder(2).isStrict());
    assertNotEquals(PlanOptions.DEFAULT, PlanOptions.FASTEST);
    assertEquals(PlanOptions.DEFAULT, PlanOptions.FASTEST.withStrict(true));
  }

  @Test
  void theThirdVersionOpensWhole() throws Exception {
    assertEquals(
        stored(), ValuesTest.read(Files.readAllBytes(FIXTURES.resolve("options-version3.ser"))));
    assertEquals(stored(), ValuesTest.read(ValuesTest.bytes(stored())));
  }

  @Test
  void optionsOfTheSecondVersionAreStrict() throws Exception {
    List<?> values =
        (List<?>) ValuesTest.read(Files.readAllBytes(FIXTURES.resolve("values-version2.ser")));
    assertTrue(((PlanOptions) values.get(0)).isStrict());
  }
}
