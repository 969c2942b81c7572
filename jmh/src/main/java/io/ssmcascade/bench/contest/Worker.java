package io.ssmcascade.bench.contest;

import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import io.ssmcascade.bench.measure.Referee;
import io.ssmcascade.bench.peer.Blas;
import io.ssmcascade.bench.report.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A fork that times contests. Arguments: result file, contests, rounds, rivals. */
public final class Worker {
  /**
   * What a fork found.
   *
   * @param failures for each contest that could not be timed, the reason
   */
  public record Result(
      int bits,
      String path,
      String openBlas,
      List<Reading> readings,
      Map<String, String> failures) {}

  private Worker() {}

  public static void main(String[] args) throws IOException {
    Fork.printInUtf8();
    Referee referee = new Referee(Pattern.compile(args[3]), Integer.parseInt(args[2]));
    List<Reading> readings = new ArrayList<>();
    Map<String, String> failures = new LinkedHashMap<>();
    for (Map.Entry<String, Supplier<Contest>> entry : Catalog.matching(args[1]).entrySet()) {
      String name = entry.getKey();
      long start = System.nanoTime();
      String line;
      try {
        Reading reading = referee.judge(name, entry.getValue().get(), Catalog.peakFor(name));
        readings.add(reading);
        line = Tables.line(reading);
      } catch (IllegalArgumentException | IllegalStateException e) {
        // A refused plan or a wrong answer should not cost the rest of a long run.
        failures.put(name, String.valueOf(e.getMessage()));
        line = name + "  FAILED: " + e.getMessage();
      }
      System.out.printf(Locale.ROOT, "%4.0f s  %s%n", (System.nanoTime() - start) / 1e9, line);
    }
    boolean usedOpenBlas =
        readings.stream()
            .flatMap(reading -> reading.ratios().stream())
            .anyMatch(ratio -> ratio.rival().matches("OpenBLAS|SLICOT|recurrence.*"));
    Fork.write(
        Path.of(args[0]),
        new Result(
            VectorPath.bits(),
            VectorPath.describe(),
            usedOpenBlas ? Blas.openBlas() : "",
            readings,
            failures));
  }
}
