package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.contest.OwnModel;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/**
 * The gate's command: the noise-free part, and with a base the timed part. Its help is
 * gate-help.txt, which bin/gate can print without a build.
 */
@Command(name = "gate")
public final class Gate implements Callable<Integer> {
  private static final int COULD_NOT_RUN = 3;
  private static final String OUR_CONTESTS =
      "dense/100/.*|(column/100|band/4|job(-fastest)?/paper|stream/4096|filter/4|channels/19)/double";

  /** Whether bin/gate started this, and not a user with the jar alone. */
  private static final boolean IN_CHECKOUT = System.getProperty("cascade.root") != null;

  @Option(names = {"-h", "--help"})
  private boolean help;

  @Option(names = {"-V", "--version"})
  private boolean version;

  @Option(names = "--base", paramLabel = "JAR")
  private @Nullable Path base;

  @Option(names = "--head", paramLabel = "JAR")
  private @Nullable Path head = IN_CHECKOUT ? Fork.HEAD : null;

  @Option(names = "--threshold", paramLabel = "RATIO")
  private double threshold = 1.1;

  @Option(names = "--forks", paramLabel = "N")
  private int forks = 5;

  @Option(names = "--only", paramLabel = "REGEX")
  private @Nullable Pattern only;

  @Option(names = "--model", paramLabel = "FILE")
  private @Nullable Path model;

  @Unmatched private List<String> modelOptions = new ArrayList<>();

  @Option(names = "--length", paramLabel = "L")
  private int length = 1 << 16;

  @Option(names = "--tolerance", paramLabel = "EPS")
  private double tolerance = 1e-10;

  @Option(names = "--benchmarks", arity = "2", paramLabel = "JAR")
  private List<Path> benchmarks = new ArrayList<>();

  @Option(names = "--warm-up", paramLabel = "SECONDS")
  private int warmSeconds = 3;

  /** Lets the script find a mistake before it builds the base. */
  @Option(names = "--check", hidden = true)
  private boolean checkOnly;

  @Option(names = "--flag", paramLabel = "FLAG")
  private List<String> flags = new ArrayList<>();

  @Option(names = "--boxing")
  private boolean boxing;

  @Option(names = "--summary", paramLabel = "FILE")
  private Path summary = IN_CHECKOUT ? Fork.TARGET.resolve("gate.md") : Path.of("gate.md");

  private Gate() {}

  public static void main(String[] args) {
    Fork.printInUtf8();
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Gate())
        .setParameterExceptionHandler((e, given) -> refuse(e))
        .setExecutionExceptionHandler((e, command, parsed) -> refuse(e));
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
    if (help || version) {
      System.out.print(help ? Resources.text("gate-help.txt") : "gate " + Resources.VERSION + "\n");
      return 0;
    }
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
    require(head != null || !benchmarks.isEmpty(), "expected --benchmarks or --head (see --help)");
    if (benchmarks.isEmpty()) {
      // The script has not built the base yet when it asks for a check.
      Stream.of(head, checkOnly ? null : base)
          .filter(Objects::nonNull)
          .forEach(Gate::requireLibrary);
    }
    Field field = field();
    require(
        field == null || !field.names().isEmpty() || !field.oneSided().isEmpty(),
        only == null ? "the two jars have no benchmark" : "--only: nothing matches " + only);
    if (checkOnly) {
      return 0;
    }
    List<String> faults = benchmarks.isEmpty() ? faults() : null;
    boolean timed = field != null && (faults == null || faults.isEmpty());
    Race.Outcome outcome = timed ? new Race(field, forks, threshold).run() : Race.Outcome.NONE;
    Summary found = new Summary(threshold, faults, outcome.rows(), outcome.oneSided());
    require(
        !timed || !outcome.rows().isEmpty(),
        "the two sides have no job in common: " + found.describeOneSided());
    found.write(summary);
    System.out.print(found.markdown());
    return found.verdict().exitCode;
  }

  private static void requireLibrary(Path jar) {
    require(Files.isRegularFile(jar), jar + ": no such file");
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      require(
          zip.getEntry("io/ssmcascade/DoubleCascade.class") != null,
          jar + ": expected a jar of Cascade");
    } catch (IOException e) {
      throw new IllegalArgumentException(jar + ": expected a jar of Cascade", e);
    }
  }

  private Path head() {
    return Objects.requireNonNull(head);
  }

  private List<String> faults() throws IOException, InterruptedException {
    System.err.println("gate: checking that no warm kernel call allocates");
    Fork fork =
        new Fork(
            head(), Stream.concat(flags.stream(), Stream.of("-Dcascade.warmUp=false")).toList());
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
    return CatalogField.of(new Fork(base, all), new Fork(head(), all), pattern);
  }

  /** Has one command line read the model, so that both sides get the same matrices. */
  private Path written(Path file) throws IOException, InterruptedException {
    Path library = IN_CHECKOUT ? Fork.HEAD : head();
    Path cli = Path.of(library.toString().replaceFirst("(\\.jar)?$", "-cli.jar"));
    require(Files.isRegularFile(cli), "--model needs the command line's jar, " + cli);
    Path numbers = Files.createTempFile("model", ".bin");
    numbers.toFile().deleteOnExit();
    List<String> command =
        new ArrayList<>(
            List.of(
                Fork.JAVA,
                "-Dcascade.vectorBits=0",
                "-cp",
                "" + cli,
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
