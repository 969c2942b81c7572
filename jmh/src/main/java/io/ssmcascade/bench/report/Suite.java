package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.Catalog;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Resources;
import java.io.IOException;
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

/** The suite's command. */
@Command(
    name = "bin/bench",
    mixinStandardHelpOptions = true,
    description = "Times the kernels and workloads, in turn with their peers.")
public final class Suite implements Callable<Integer> {
  private static final String KERNELS =
      "(peak|read|column|band)/.*|(filter/4|channels/19)/.*|dense/(16|64|100|256)/.*|passes/4096/.*|(diagonal|dplr|plr|.*wavelet)/256/.*";
  private static final String QUICK =
      KERNELS
          + "|job-fastest/paper/.*|job/states/.*|job/layer/float|(stream/4096|threads/paper|planning/paper)/double";
  private static final String QUICK_WIDTHS = "(peak/0|dense/100|column/100|band/4|job/paper)/.*";
  private static final String FULL_WIDTHS = KERNELS + "|dense/192/.*|job(-fastest)?/.*";

  @Option(names = "--quick", description = "Fewer contests and rounds: about six minutes.")
  private boolean quick;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Contests by whole name, such as dense/48/.* or job-fastest/paper/float.")
  private @Nullable Pattern only;

  @Option(
      names = "--rivals",
      paramLabel = "REGEX",
      description = "Only the rivals with these whole names, such as FFTW|strict.")
  private @Nullable Pattern rivals;

  @Option(
      names = "--list",
      description = "Lists the contests, or those of --only, and times nothing.")
  private boolean list;

  @Option(names = "--machine", description = "Describes the vector unit, in about a minute.")
  private boolean machine;

  @Option(
      names = "--manual",
      description = "Measures all that the manual quotes, and rewrites its tables and its chart.")
  private boolean manual;

  @Option(
      names = "--compare",
      arity = "2",
      paramLabel = "REPORT",
      description = "Prints two reports in one table. Each is a report.json or its folder.")
  private List<Path> compared = new ArrayList<>();

  @Option(
      names = "--widths",
      paramLabel = "REGEX",
      description =
          "The contests for narrower vectors, AVX2 and scalar. With --only, none by default.")
  private @Nullable Pattern widths;

  @Option(
      names = "--flag",
      paramLabel = "FLAG",
      description = "A further JVM flag for every fork, as in --flag=-XX:UseAVX=2.")
  private List<String> flags = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "For the JSON, the Markdown and the plots. The default is jmh/target/report.")
  private Path out = Fork.TARGET.resolve("report");

  @Option(
      names = "--startup",
      paramLabel = "REVISION",
      description = "In place of the contests, cold starts and planning against this release.")
  private @Nullable Path release;

  private Suite() {}

  public static void main(String[] args) {
    Fork.printInUtf8();
    CommandLine command = new CommandLine(new Suite());
    command.getCommandSpec().version("bench " + Resources.VERSION);
    command.setExecutionExceptionHandler(
        (e, line, parsed) -> {
          if (!(e instanceof IllegalArgumentException || e instanceof IOException)) {
            throw e;
          }
          System.err.println("bench: " + (e instanceof IOException ? e : e.getMessage()));
          return e instanceof IOException ? 1 : CommandLine.ExitCode.USAGE;
        });
    System.exit(command.execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkOptions();
    if (!compared.isEmpty()) {
      System.out.print(
          TwoReports.markdown(Report.read(compared.get(0)), Report.read(compared.get(1))));
      return 0;
    }
    Runner runner = new Runner(flags, quick ? 7 : 15);
    if (list) {
      System.out.print(Names.list(listed(runner, only == null ? ".*" : only.pattern())));
      return 0;
    }
    if (only != null) {
      listed(runner, only.pattern());
    }
    Files.createDirectories(out);
    if (release != null) {
      show("startup.md", Startup.measure(release));
      return 0;
    }
    Report report;
    if (machine) {
      VectorUnit unit = new VectorUnit();
      report = saved(unit.measure(flags));
      show("machine.md", unit.describe(report, out));
    } else if (manual) {
      Manual pages = new Manual(Fork.ROOT);
      report = saved(Manual.measure(flags));
      pages.write(report, Manual.firstResults(runner.fork(List.of())));
    } else {
      report = saved(contests(runner));
      Plots.draw(report, out);
    }
    System.out.println("The report is in " + out);
    List<String> failed =
        report.runs().stream().flatMap(run -> run.result().failures().keySet().stream()).toList();
    if (!failed.isEmpty()) {
      System.err.println("bench: these contests failed: " + String.join(", ", failed));
      return 1;
    }
    return 0;
  }

  private void checkOptions() {
    if (Stream.of(list, machine, manual, release != null, !compared.isEmpty())
                .filter(on -> on)
                .count()
            > 1
        || compared.size() > 2) {
      throw new IllegalArgumentException(
          "expected only one of --list, --machine, --manual, --startup and --compare");
    }
    if ((machine || manual || !compared.isEmpty())
        && (quick || only != null || widths != null || rivals != null)) {
      throw new IllegalArgumentException(
          "--machine, --manual and --compare take no --quick, --only, --widths or --rivals");
    }
  }

  private static Catalog.Listing listed(Runner runner, String pattern)
      throws IOException, InterruptedException {
    Catalog.Listing listing = Catalog.list(runner.fork(List.of()), pattern);
    if (listing.names().isEmpty()) {
      throw new IllegalArgumentException(
          Names.refusal(pattern, Catalog.list(runner.fork(List.of()), ".*")));
    }
    return listing;
  }

  private Report contests(Runner runner) throws IOException, InterruptedException {
    String usual = quick ? QUICK : ".*";
    Report.Run widest =
        runner.run(
            List.of(),
            only == null ? usual : only.pattern(),
            rivals == null ? ".*" : rivals.pattern());
    if (only != null && widths == null) {
      return Report.of(List.of(widest));
    }
    String narrow = quick ? QUICK_WIDTHS : FULL_WIDTHS;
    return Report.of(
        runner.withNarrower(
            widest, widths == null ? narrow : widths.pattern(), Runner.NO_RIVALS, 256, 128, 0));
  }

  private Report saved(Report report) throws IOException {
    Fork.write(out.resolve("report.json"), report);
    Files.writeString(out.resolve("report.md"), Tables.markdown(report));
    return report;
  }

  private void show(String file, String markdown) throws IOException {
    Files.writeString(out.resolve(file), markdown);
    System.out.print(markdown);
  }
}
