package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes the vector unit at each width, and places our kernels under its roofline. */
final class VectorUnit {
  private static final int ROUNDS = 9;
  private static final String KERNELS =
      "dense/4|dense/16|dense/100|column/100|bands/1|bands/16|pass/8";

  /** The places that data can come from, with the kilobytes of an array that stays in each. */
  private final Map<String, Integer> levels = new LinkedHashMap<>();

  VectorUnit() throws IOException {
    List<Integer> caches = Processor.caches();
    for (int kilobytes : caches) {
      levels.put("level " + (levels.size() + 1) + " cache", Math.max(16, kilobytes / 2));
    }
    levels.put("memory", Math.min(1 << 19, Math.max(1 << 17, 8 * caches.get(caches.size() - 1))));
  }

  Report measure(List<String> flags) throws IOException, InterruptedException {
    String contests =
        levels.values().stream()
            .map(kilobytes -> "read/" + kilobytes)
            .collect(
                Collectors.joining(
                    "|",
                    "peak/0/float|(peak/0|latency/0|load/(aligned|split)|" + KERNELS + "|",
                    ")/double"));
    Runner runner =
        new Runner(Stream.concat(flags.stream(), Stream.of(Fork.ALIGNED)).toList(), ROUNDS);
    return Report.of(
        runner.withNarrower(
            runner.run(List.of(), contests, Runner.NO_RIVALS),
            contests,
            Runner.NO_RIVALS,
            256,
            128));
  }

  /** Draws a roofline for each width, and returns the table in Markdown. */
  String describe(Report report, Path folder) throws IOException {
    Table table =
        new Table(
            Stream.concat(Stream.of("in double"), report.runs().stream().map(Report.Run::label))
                .toList());
    Rows rows = new Rows(report, table);
    rows.add("multiply-adds, GFLOP/s", "peak/0/double", Reading::gflops);
    rows.add("the same in float", "peak/0/float", Reading::gflops);
    rows.add("latency of a multiply-add, ns", "latency/0/double", Reading::nanosPerSample);
    rows.add("aligned loads, GB/s", "load/aligned/double", Reading::gigabytesPerSecond);
    rows.add(
        "loads split over two cache lines, GB/s", "load/split/double", Reading::gigabytesPerSecond);
    levels.forEach(
        (level, kilobytes) ->
            rows.add(
                "reading " + kilobytes + " kB from " + level + ", GB/s",
                "read/" + kilobytes + "/double",
                Reading::gigabytesPerSecond));
    for (String kernel : KERNELS.split("\\|")) {
      rows.add(kernel + ", GFLOP/s", kernel + "/double", Reading::gflops);
    }
    StringBuilder text =
        new StringBuilder(
            "# The vector unit\n\n%s. %s\n\n%s".formatted(report.setting(), Tables.LEGEND, table));
    for (Report.Run run : report.runs()) {
      String file = "roofline-" + run.result().bits() + ".png";
      Plots.roofline(run, "double", folder.resolve(file));
      text.append("\n![The roofline at " + run.label() + "](" + file + ")\n");
    }
    return text.toString();
  }

  private record Rows(Report report, Table table) {
    void add(String label, String contest, ToDoubleFunction<Reading> value) {
      List<String> cells = new ArrayList<>(List.of(label));
      for (Report.Run run : report.runs()) {
        cells.add(
            run.reading(contest)
                .map(each -> each.figure(value.applyAsDouble(each)).toString())
                .orElse("failed"));
      }
      table.row(cells);
    }
  }
}
