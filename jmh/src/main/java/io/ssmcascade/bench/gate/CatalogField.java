package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.contest.Catalog;
import io.ssmcascade.bench.measure.Fork;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The catalog's contests, on two jars of the library. */
record CatalogField(Fork base, Fork head, List<String> names) implements Field {
  static CatalogField of(Fork base, Fork head, String pattern)
      throws IOException, InterruptedException {
    return new CatalogField(base, head, Catalog.list(head, pattern).names());
  }

  @Override
  public List<List<String>> groups(List<String> chosen) {
    return List.of(chosen);
  }

  @Override
  public Side start(Build build, List<String> group) throws IOException {
    return new CatalogSide(
        build == Build.BASE ? base : head,
        group.stream().map(Pattern::quote).collect(Collectors.joining("|")));
  }

  @Override
  public boolean isSerial(String name) {
    return !name.startsWith("threads/");
  }
}
