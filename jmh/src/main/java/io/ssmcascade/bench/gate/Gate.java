package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.contest.OwnModel;
import io.ssmcascade.bench.measure.Fork;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** The gate's command: the noise-free part, and with a base the timed part. */
@Command(
    name = "bin/gate [BASE]",
    mixinStandardHelpOptions = true,
    exitCodeOnInvalidInput = 3,
    exitCodeOnExecutionException = 3,
    description =
        "Compares this checkout with a revision or a jar, or two jars of your own benchmarks. Exit codes: 0 pass, 1 regression, 2 undecided, 3 could not run.")
public final class Gate implements Callable<Integer> {
  private static final int COULD_NOT_RUN = 3;
  private static final String OUR_CONTESTS =
      "dense/100/.*|(column/100|band/4|job/paper|stream/4096|filter/4|channels/19)/double";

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
      description =
          "The contests to time, named as for bin/bench, or a part of a benchmark's name.")
  private @Nullable Pattern only;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description =
          "Times your own model, with the options of bin/cascade run that say what it means.")
  private @Nullable Path model;

  @Unmatched private List<String> modelOptions = new ArrayList<>();

  @Option(
      names = "--length",
      paramLabel = "L",
      description = "The samples for --model. The default is 65536.")
  private int length = 1 << 16;

  @Option(
      names = "--tolerance",
      paramLabel = "EPS",
      description = "The tolerance for --model. The default is 1e-10, and at least 1e-6 in float.")
  private double tolerance = 1e-10;

  @Option(
      names = "--benchmarks",
      arity = "2",
      paramLabel = "JAR",
      description = "Times your own JMH benchmarks, from a base and a head jar.")
  private List<Path> benchmarks = new ArrayList<>();

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "The warm-up of each fork of --benchmarks. The default is 3.")
  private int warmSeconds = 3;

  /** Lets the script find a mistake before it builds the base. */
  @Option(names = "--check", hidden = true)
  private boolean checkOnly;

  @Option(names = "--flag", paramLabel = "FLAG", description = "A further JVM flag for every fork.")
  private List<String> flags = new ArrayList<>();

  @Option(
      names = "--boxing",
      description = "Adds a kernel that boxes its vectors, to prove that the gate can fail.")
  private boolean boxing;

  @Option(
      names = "--summary",
      paramLabel = "FILE",
      description =
          "The Markdown summary, beside which go a .json and a JUnit .xml. The default is jmh/target/gate.md.")
  private Path summary = Fork.TARGET.resolve("gate.md");

  private Gate() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Gate())
            .setParameterExceptionHandler((e, given) -> refuse(e))
            .setExecutionExceptionHandler((e, command, parsed) -> refuse(e))
            .execute(args));
  }

  private static int refuse(Exception e) {
    String message =
        e instanceof CommandLine.ParameterException
            ? e.getMessage().lines().findFirst().orElse("")
            : e.getMessage();
    System.err.println("gate: " + message);
    return COULD_NOT_RUN;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(
        forks >= 5 && threshold > 1,
        "expected --forks of at least 5, for the rank test, and a --threshold over 1");
    require(
        model != null || modelOptions.isEmpty(),
        "unknown option: " + String.join(" ", modelOptions));
    require(
        length > 0 && warmSeconds > 0 && tolerance > 0 && tolerance < 1,
        "expected a positive --length and --warm-up, and a --tolerance between 0 and 1");
    require(
        benchmarks.isEmpty() || (benchmarks.size() == 2 && base == null && model == null),
        "--benchmarks takes two jars, and neither BASE nor --model");
    require(model == null || base != null, "--model needs a BASE to compare with");
    require(Files.isDirectory(summary.toAbsolutePath().getParent()), summary + ": no such folder");
    Field field = field();
    require(
        field == null || !field.names().isEmpty(),
        only == null
            ? "the two jars have no benchmark in common"
            : "--only: nothing matches " + only);
    if (checkOnly) {
      return 0;
    }
    List<String> faults = benchmarks.isEmpty() ? faults() : null;
    boolean timed = field != null && (faults == null || faults.isEmpty());
    Summary found =
        new Summary(threshold, faults, timed ? new Race(field, forks, threshold).run() : List.of());
    found.write(summary);
    System.out.print(found.markdown());
    return found.verdict().exitCode;
  }

  private List<String> faults() throws IOException, InterruptedException {
    Fork fork =
        new Fork(head, Stream.concat(flags.stream(), Stream.of("-Dcascade.warmUp=false")).toList());
    return List.of(fork.run(NoiseFree.class, String[].class, "" + boxing));
  }

  private @Nullable Field field() throws IOException, InterruptedException {
    if (!benchmarks.isEmpty()) {
      return JmhField.of(
          benchmarks.get(0),
          benchmarks.get(1),
          only == null ? Pattern.compile("") : only,
          flags,
          warmSeconds);
    }
    if (base == null) {
      return null;
    }
    List<String> all = new ArrayList<>(flags);
    if (model != null) {
      all.addAll(OwnModel.flags(written(model), length, tolerance));
    }
    String pattern = only != null ? only.pattern() : model != null ? "model/.*" : OUR_CONTESTS;
    return CatalogField.of(new Fork(base, all), new Fork(head, all), pattern);
  }

  /** Has this checkout's command line read the model, so that both sides get the same matrices. */
  private Path written(Path file) throws IOException, InterruptedException {
    Path numbers = Files.createTempFile(Fork.TARGET, "model", ".bin");
    numbers.toFile().deleteOnExit();
    List<String> command =
        new ArrayList<>(
            List.of(
                Fork.JAVA,
                "-Dcascade.vectorBits=0",
                "-cp",
                "" + Fork.TARGET.resolve("head-cli.jar"),
                "io.ssmcascade.cli.ModelWriter",
                "" + numbers,
                "" + file));
    command.addAll(modelOptions);
    Process reader = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said =
        new String(reader.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    require(reader.waitFor() == 0, said.replaceFirst("^cascade: ", ""));
    if (!said.isEmpty() && !checkOnly) {
      System.err.println(said);
    }
    return numbers;
  }
}
