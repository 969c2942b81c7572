package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.Worker;
import io.ssmcascade.bench.measure.Fork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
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
          + "|job/(paper|states)/.*|job/layer/float|(stream/4096|threads/paper|planning/paper)/double";
  private static final String QUICK_WIDTHS = "(peak/0|dense/100|column/100|band/4|job/paper)/.*";
  private static final String FULL_WIDTHS = KERNELS + "|dense/192/.*|job/.*";

  @Option(names = "--quick", description = "Fewer contests and rounds: under five minutes.")
  private boolean quick;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Contests by whole name, such as dense/100/.* or job/paper/float.")
  private @Nullable String only;

  @Option(
      names = "--widths",
      paramLabel = "REGEX",
      description =
          "The contests for narrower vectors, AVX2 and scalar. With --only, none by default.")
  private @Nullable String widths;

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
      description =
          "In place of the contests, cold starts and planning against this release. It comes first.")
  private @Nullable Path release;

  private Suite() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Suite()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Files.createDirectories(out);
    if (release != null) {
      String table = Startup.measure(release);
      Files.writeString(out.resolve("startup.md"), table);
      System.out.print(table);
      return 0;
    }
    List<Report.Run> runs =
        new ArrayList<>(List.of(run(List.of(), only != null ? only : quick ? QUICK : ".*", true)));
    Worker.Result widest = runs.get(0).result();
    if (widest.readings().isEmpty()) {
      System.err.println(
          "--only: no contest has such a name; names are kind/argument/type, as in dense/100/double");
      return CommandLine.ExitCode.USAGE;
    }
    if (only == null || widths != null) {
      String pattern = widths != null ? widths : quick ? QUICK_WIDTHS : FULL_WIDTHS;
      for (int bits : new int[] {256, 128, 0}) {
        if (bits < widest.bits()) {
          // On an AVX-512 processor, only the flag takes away the upper 16 registers as AVX2 does.
          runs.add(
              run(
                  List.of(bits == 256 ? "-XX:UseAVX=2" : "-Dcascade.vectorBits=" + bits),
                  pattern,
                  false));
        }
      }
    }

    Report report =
        new Report(cpu(), System.getProperty("java.vm.name") + " " + Runtime.version(), runs);
    Fork.write(out.resolve("report.json"), report);
    Files.writeString(out.resolve("report.md"), Tables.markdown(report));
    Plots.draw(report, out);
    System.out.println(widest.openBlas() + "\nThe report is in " + out);
    return 0;
  }

  private Report.Run run(List<String> width, String pattern, boolean rivals)
      throws IOException, InterruptedException {
    List<String> all = Stream.concat(flags.stream(), width.stream()).toList();
    System.out.println(Fork.MODULE + " " + String.join(" ", all));
    int rounds = quick ? 7 : 15;
    return new Report.Run(
        all,
        new Fork(Fork.HEAD, all)
            .run(Worker.class, Worker.Result.class, pattern, "" + rounds, "" + rivals, "true"));
  }

  private static String cpu() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    List<String> lines = Files.exists(info) ? Files.readAllLines(info) : List.of();
    return Stream.concat(
                Stream.of(System.getProperty("os.arch")),
                Stream.of("model name", "cpu family")
                    .flatMap(key -> lines.stream().filter(line -> line.startsWith(key)).limit(1))
                    .map(
                        line ->
                            line.replaceFirst("model name\\s*: ", "").replaceFirst("\\s*:", "")))
            .collect(Collectors.joining(", "))
        + ", "
        + Runtime.getRuntime().availableProcessors()
        + " processors";
  }
}
