package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Referee;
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
import java.util.stream.Stream;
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
  private static final int ROUNDS = 7;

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
      description = "Pairs of JVMs, at least 5. The default is 5.")
  private int forks = 5;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "The contests to time, named as for bin/bench.")
  private String only =
      "dense/100/.*|(column/100|band/4|job/paper|stream/4096|filter/4|channels/19)/double";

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
        List.of(
            new Fork(
                    head,
                    Stream.concat(flags.stream(), Stream.of("-Dcascade.warmUp=false")).toList())
                .run(NoiseFree.class, String[].class, "" + boxing));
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
              "| contest | head / base | p | pairs of forks | verdict |",
              "|---|---|---|---|---|"));
      verdict = timed(base, lines);
    }
    String text = "# Performance gate: " + verdict + "\n\n" + String.join("\n", lines) + "\n";
    Files.writeString(summary, text);
    System.out.print(text);
    return verdict.exitCode;
  }

  private Verdict timed(Path baseJar, List<String> rows) throws IOException, InterruptedException {
    Map<String, Comparison> first = compare(baseJar, only);
    if (first.isEmpty()) {
      throw new IllegalArgumentException("--only: no contest matches " + only);
    }
    String suspects =
        first.keySet().stream()
            .filter(name -> !first.get(name).rulesOutSlowdown(threshold))
            .collect(Collectors.joining("|"));
    Map<String, Comparison> reruns = suspects.isEmpty() ? Map.of() : compare(baseJar, suspects);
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
              all.ratios().length,
              verdict));
      worst = worst.orWorse(verdict);
    }
    return worst;
  }

  /** Each pair of forks takes short turns, so that noise which lasts longer falls on both alike. */
  private Map<String, Comparison> compare(Path baseJar, String pattern)
      throws IOException, InterruptedException {
    Map<String, Comparison> comparisons = new LinkedHashMap<>();
    for (int pair = 0; pair < forks; pair++) {
      try (Side before = new Side(new Fork(baseJar, flags), pattern);
          Side after = new Side(new Fork(head, flags), pattern)) {
        // A contest that the base's API cannot run has nothing to be compared with.
        List<String> contests =
            before.contests().stream().filter(after.contests()::contains).toList();
        before.pin();
        after.pin();
        for (String contest : contests) {
          comparisons.merge(
              contest,
              new Comparison(new double[] {ratio(before, after, contest)}),
              Comparison::plus);
        }
      }
    }
    return comparisons;
  }

  /** A round is base, head, head, base, so that a drift favours neither side. */
  private static double ratio(Side before, Side after, String contest) throws IOException {
    double[] ratios = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      double first = before.time(contest);
      ratios[round] = (after.time(contest) + after.time(contest)) / (first + before.time(contest));
    }
    return Referee.median(ratios);
  }
}
