package io.ssmcascade.bench.gate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;

/** A user's JMH benchmarks, from two jars that each hold all that they need. */
record JmhField(
    Path base,
    Path head,
    Map<String, Case> benchmarks,
    Map<String, Presence> oneSided,
    List<String> flags,
    int warmSeconds)
    implements Field {
  /** One method, with one value for each of its parameters. */
  record Case(String method, List<String> parameters, int threads) {
    String name() {
      return parameters.isEmpty() ? method : method + ":" + String.join(",", parameters);
    }
  }

  /** Takes the benchmarks whose names hold a match of the pattern. */
  static JmhField of(Path base, Path head, Pattern pattern, List<String> flags, int warmSeconds)
      throws IOException {
    Map<String, Case> before = listed(base);
    Map<String, Case> after = listed(head);
    Map<String, Case> both = new TreeMap<>();
    Map<String, Presence> oneSided = new TreeMap<>();
    for (String name :
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .filter(pattern.asPredicate())
            .toList()) {
      if (before.containsKey(name) && after.containsKey(name)) {
        both.put(name, after.get(name));
      } else {
        oneSided.put(name, before.containsKey(name) ? Presence.BASE_ONLY : Presence.HEAD_ONLY);
      }
    }
    return new JmhField(base, head, both, oneSided, flags, warmSeconds);
  }

  private static Map<String, Case> listed(Path jar) throws IOException {
    if (!Files.isRegularFile(jar)) {
      throw new IllegalArgumentException(jar + ": no such file");
    }
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      ZipEntry list = zip.getEntry("META-INF/BenchmarkList");
      if (list == null || zip.getEntry("org/openjdk/jmh/Main.class") == null) {
        throw new IllegalArgumentException(
            jar + ": expected a jar with JMH and its benchmarks, as JMH's archetype builds it");
      }
      Map<String, Case> benchmarks = new TreeMap<>();
      for (BenchmarkListEntry entry : BenchmarkList.readBenchmarkList(zip.getInputStream(list))) {
        int threads = entry.getThreads().orElse(1) * IntStream.of(entry.getThreadGroups()).sum();
        for (List<String> parameters : combinations(entry.getParams().orElse(Map.of()))) {
          Case benchmark = new Case(entry.getUsername(), parameters, threads);
          benchmarks.put(benchmark.name(), benchmark);
        }
      }
      return benchmarks;
    } catch (ZipException e) {
      throw new IllegalArgumentException(jar + ": expected a jar", e);
    }
  }

  private static List<List<String>> combinations(Map<String, String[]> values) {
    List<List<String>> all = List.of(List.of());
    for (var parameter : new TreeMap<>(values).entrySet()) {
      all =
          all.stream()
              .flatMap(
                  some ->
                      Stream.of(parameter.getValue())
                          .map(
                              value ->
                                  Stream.concat(
                                          some.stream(),
                                          Stream.of(parameter.getKey() + "=" + value))
                                      .toList()))
              .toList();
    }
    return all;
  }

  @Override
  public List<String> names() {
    return List.copyOf(benchmarks.keySet());
  }

  @Override
  public List<List<String>> groups(List<String> chosen) {
    return chosen.stream().map(List::of).toList();
  }

  @Override
  public Side start(Build build, List<String> group) throws IOException {
    return new JmhSide(
        build == Build.BASE ? base : head, benchmarks.get(group.get(0)), flags, warmSeconds);
  }

  @Override
  public boolean isSerial(String name) {
    return benchmarks.get(name).threads() == 1;
  }
}
