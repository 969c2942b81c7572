package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.FirstResult;
import io.ssmcascade.bench.contest.FirstResult.Mode;
import io.ssmcascade.bench.measure.Figure;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Referee;
import io.ssmcascade.bench.measure.Resources;
import io.ssmcascade.bench.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Times what a job that runs once waits for, in turn with a release and with SciPy. */
final class Startup {
  private static final int ROUNDS = 3;

  private final Path release;
  private final List<String> rows =
      new ArrayList<>(
          List.of(
              "# The first result of Cascade " + Resources.VERSION,
              "",
              "| what | ours | other | other / ours |",
              "|---|---|---|---|"));

  private Startup(Path release) {
    this.release = release;
  }

  /** Returns the table in Markdown. The release's command line lies beside its jar. */
  static String measure(Path release) throws IOException, InterruptedException {
    Startup startup = new Startup(release);
    startup.versusRelease(
        Mode.COLD, ROUNDS, "paper, first result in ms", "paper, 500th result in ms");
    startup.versusRelease(
        Mode.PLANNING, 1, "paper, warm planning in ms", "layer, warm planning in ms");
    Map<String, Figure> seconds = Manual.firstResults(new Fork(Fork.HEAD, List.of()));
    startup.row(
        "paper, first result in ms on the fastest plan; on the strict one",
        1e3 * seconds.get("fastest").value(),
        1e3 * seconds.get("strict").value());
    startup.pair(
        Mode.HEAT, "-Xmx50m", "heat planned and run in a 50 MB heap; one recurrence, in ms");
    startup.pair(Mode.LONGER_HEAT, "-Xmx1g", "heat planned and run; 4 times the states, in ms");
    startup.pair(
        Mode.DIAGONAL, "-Xmx2g", "MB allocated for a diagonal of 2^17; of 2^20, in a 2 GB heap");
    Optional<Path> data = Workload.dataFolder();
    if (data.isPresent()) {
      startup.fileToFile(data.get());
    } else {
      startup.rows.add("| file to file: skipped, since CASCADE_DATA names no folder | | | |");
    }
    return String.join("\n", startup.rows) + "\n";
  }

  private void row(String what, double ours, double other) {
    rows.add(
        String.format(Locale.ROOT, "| %s | %.1f | %.1f | %.2f |", what, ours, other, other / ours));
  }

  private void versusRelease(Mode mode, int rounds, String... names)
      throws IOException, InterruptedException {
    double[][][] times = new double[2][names.length][rounds];
    for (int turn = 0; turn < 2 * rounds; turn++) {
      double[] result =
          new Fork(turn % 2 == 0 ? Fork.HEAD : release, List.of())
              .run(FirstResult.class, double[].class, mode.name());
      for (int i = 0; i < names.length; i++) {
        times[turn % 2][i][turn / 2] = result[i];
      }
    }
    for (int i = 0; i < names.length; i++) {
      row(names[i] + "; the release", Referee.median(times[0][i]), Referee.median(times[1][i]));
    }
  }

  private void pair(Mode mode, String heap, String what) throws IOException, InterruptedException {
    double[] result =
        new Fork(Fork.HEAD, List.of(heap)).run(FirstResult.class, double[].class, mode.name());
    row(what, result[0], result[1]);
  }

  private void fileToFile(Path data) throws IOException, InterruptedException {
    String out = Fork.TARGET.resolve("y.npy").toString();
    String ours = Fork.ROOT.resolve("bin/cascade").toString();
    String hippo = data.resolve("models/hippo100.npz").toString();
    String ecg = data.resolve("signals/ecg.npy").toString();
    commands(
        "HiPPO from file to file in ms; SciPy's dlsim",
        List.of(ours, "run", hippo, ecg, "-o", out, "--dt", "0.0005"),
        List.of(
            System.getenv().getOrDefault("PYTHON", "python3"),
            Fork.ROOT.resolve("native-notes/dlsim.py").toString(),
            hippo,
            ecg,
            out,
            "0.0005"));
    List<String> iss =
        List.of(
            "run",
            data.resolve("models/iss.mat").toString(),
            data.resolve("signals/ecg3.npy").toString(),
            "-o",
            out,
            "--dt",
            "0.01",
            "--method",
            "zoh");
    Stream<String> older =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            Fork.MODULE,
            "-jar",
            release.toString().replaceFirst("\\.jar$", "-cli.jar"));
    commands(
        "iss from file to file in ms; the release",
        Stream.concat(Stream.of(ours), iss.stream()).toList(),
        Stream.concat(older, iss.stream()).toList());
  }

  /** The first round only fills the caches. */
  private void commands(String what, List<String> ours, List<String> other)
      throws IOException, InterruptedException {
    double[][] times = new double[2][ROUNDS];
    for (int turn = -2; turn < 2 * ROUNDS; turn++) {
      long start = System.nanoTime();
      Process process =
          new ProcessBuilder(turn % 2 == 0 ? ours : other)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (process.waitFor() != 0) {
        rows.add("| " + what + ": a command failed; PYTHON must name one with SciPy | | | |");
        return;
      }
      if (turn >= 0) {
        times[turn % 2][turn / 2] = (System.nanoTime() - start) / 1e6;
      }
    }
    row(what, Referee.median(times[0]), Referee.median(times[1]));
  }
}
