package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.contest.Catalog;
import io.ssmcascade.bench.measure.Fork;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The catalog's contests, on two jars of the library. */
record CatalogField(Fork base, Fork head, List<String> names) implements Field {
  /** A fork that lists the contests of a pattern, without setting any up. */
  public static void main(String[] args) throws IOException {
    Fork.write(Path.of(args[0]), Catalog.matching(args[1]).keySet());
  }

  static CatalogField of(Fork base, Fork head, String pattern)
      throws IOException, InterruptedException {
    return new CatalogField(
        base, head, List.of(head.run(CatalogField.class, String[].class, pattern)));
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
