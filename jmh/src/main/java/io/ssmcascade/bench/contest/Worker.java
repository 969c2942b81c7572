package io.ssmcascade.bench.contest;

import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.MissingPeer;
import io.ssmcascade.bench.measure.Reading;
import io.ssmcascade.bench.measure.Referee;
import io.ssmcascade.bench.peer.Blas;
import io.ssmcascade.bench.report.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.openjdk.jmh.runner.RunnerException;

/** A fork that times contests. Arguments: result file, pattern, rounds, rivals?, progress? */
public final class Worker {
  /** What a fork found. */
  public record Result(int bits, String path, String openBlas, List<Reading> readings) {}

  private Worker() {}

  public static void main(String[] args) throws IOException, RunnerException {
    Referee referee = new Referee(Boolean.parseBoolean(args[3]), Integer.parseInt(args[2]));
    List<Reading> readings = new ArrayList<>();
    for (Map.Entry<String, Supplier<Contest>> entry : Catalog.matching(args[1]).entrySet()) {
      long start = System.nanoTime();
      Reading reading =
          referee.judge(entry.getKey(), entry.getValue().get(), Catalog.peakFor(entry.getKey()));
      readings.add(reading);
      if (Boolean.parseBoolean(args[4])) {
        System.out.printf(
            Locale.ROOT, "%4.0f s  %s%n", (System.nanoTime() - start) / 1e9, Tables.line(reading));
      }
    }
    Fork.write(
        Path.of(args[0]),
        new Result(
            VectorPath.bits(),
            VectorPath.describe(),
            referee.withRivals() ? openBlas() : "",
            readings));
  }

  private static String openBlas() {
    try {
      return Blas.openBlas();
    } catch (MissingPeer e) {
      return "OpenBLAS is missing";
    }
  }
}
