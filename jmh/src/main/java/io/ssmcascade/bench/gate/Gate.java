package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.contest.Worker;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The gate's command: the noise-free part, and with a base the timed part. */
@Command(
    name = "bin/gate [BASE]",
    mixinStandardHelpOptions = true,
    exitCodeOnInvalidInput = 3,
    exitCodeOnExecutionException = 3,
    description =
        "Compares this checkout with a revision or a jar. Exit codes: 0 pass, 1 regression, 2 too noisy, 3 could not run.")
public final class Gate implements Callable<Integer> {
  @Option(names = "--base", hidden = true)
  private @Nullable Path base;

  @Option(
      names = "--head",
      paramLabel = "JAR",
      description = "A jar to judge in place of this checkout.")
  private Path head = Fork.HEAD;

  @Option(
      names = "--threshold",
      paramLabel = "RATIO",
      description = "The slowdown that fails. The default is 1.1.")
  private double threshold = 1.1;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs for each side, at least 5. The default is 7.")
  private int forks = 7;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "The contests to time, named as for bin/bench.")
  private String only = "(dense/100|job/paper)/.*|(column/100|band/4|stream/4096)/double";

  @Option(names = "--flag", paramLabel = "FLAG", description = "A further JVM flag for every fork.")
  private List<String> flags = new ArrayList<>();

  @Option(
      names = "--boxing",
      description = "Adds a kernel that boxes its vectors, to prove that the gate can fail.")
  private boolean boxing;

  @Option(
      names = "--summary",
      paramLabel = "FILE",
      description = "The Markdown summary. The default is jmh/target/gate.md.")
  private Path summary = Fork.TARGET.resolve("gate.md");

  private Gate() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Gate()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (forks < 5 || !(threshold > 1)) {
      System.err.println(
          "expected --forks of at least 5, for the rank test, and a --threshold over 1");
      return 3;
    }
    List<String> faults =
        List.of(new Fork(head, flags).run(NoiseFree.class, String[].class, "" + boxing));
    List<String> lines =
        new ArrayList<>(
            faults.isEmpty()
                ? List.of("The vector path is active, and no warm kernel call allocates.")
                : faults);
    Verdict verdict = faults.isEmpty() ? Verdict.PASS : Verdict.REGRESSION;
    if (base != null && faults.isEmpty()) {
      lines.addAll(
          List.of(
              "",
              "| contest | head / base | p | forks a side | verdict |",
              "|---|---|---|---|---|"));
      verdict = timed(base, lines);
    }
    String text = "# Performance gate: " + verdict + "\n\n" + String.join("\n", lines) + "\n";
    Files.writeString(summary, text);
    System.out.print(text);
    return verdict.exitCode;
  }

  private Verdict timed(Path baseJar, List<String> rows) throws IOException, InterruptedException {
    Map<String, Comparison> first = compare(baseJar, only, forks);
    if (first.isEmpty()) {
      throw new IllegalArgumentException("--only: no contest matches " + only);
    }
    String suspects =
        first.keySet().stream()
            .filter(name -> !first.get(name).rulesOutSlowdown(threshold))
            .collect(Collectors.joining("|"));
    Map<String, Comparison> reruns =
        suspects.isEmpty() ? Map.of() : compare(baseJar, suspects, forks + forks / 2);
    Verdict worst = Verdict.PASS;
    for (Map.Entry<String, Comparison> entry : first.entrySet()) {
      Comparison rerun = reruns.get(entry.getKey());
      Verdict verdict =
          rerun == null ? Verdict.PASS : Verdict.of(entry.getValue(), rerun, threshold);
      Comparison all = rerun == null ? entry.getValue() : entry.getValue().plus(rerun);
      rows.add(
          String.format(
              Locale.ROOT,
              "| %s | %.3f | %.2g | %d | %s |",
              entry.getKey(),
              all.ratio(),
              all.p(1),
              all.head().length,
              verdict));
      worst = worst.orWorse(verdict);
    }
    return worst;
  }

  /** Runs forks in the order base, head, head, base, so that a drift favours neither side. */
  private Map<String, Comparison> compare(Path baseJar, String pattern, int count)
      throws IOException, InterruptedException {
    Map<String, Comparison> times = new LinkedHashMap<>();
    for (int turn = 0; turn < 2 * count; turn++) {
      boolean isBase = (turn + 1) / 2 % 2 == 0;
      for (Reading reading :
          new Fork(isBase ? baseJar : head, flags)
              .run(Worker.class, Worker.Result.class, pattern, "5", "false", "false")
              .readings()) {
        Comparison comparison =
            times.computeIfAbsent(
                reading.contest(), name -> new Comparison(new double[count], new double[count]));
        // Noise only ever adds time, so a fork's best iteration stands for it.
        (isBase ? comparison.base() : comparison.head())[turn / 2] = reading.bestNanos();
      }
    }
    return times;
  }
}
