package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.FirstResult;
import io.ssmcascade.bench.measure.Figure;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jfree.data.category.DefaultCategoryDataset;

/** Measures all that the manual quotes, and writes its tables and its chart. */
final class Manual {
  /** The rivals that are other programs. Those that always lose to one of these are left out. */
  private static final String PEERS =
      "libxsmm|OpenBLAS|loop in C|naive loop|(partitioned )?FFTW|sosfilt's loop|plain loop|vector recurrence";

  private static final String RIVALS = PEERS + "|strict|our product|dense";
  private static final List<String> TYPES = List.of("double", "float");
  private static final int ROUNDS = 9;
  private static final int COLD_ROUNDS = 5;

  private final Path root;

  /** Finds a missing marker now, before minutes of timing. */
  Manual(Path root) throws IOException {
    this.root = root;
    pages(new Report("", "", "", List.of()), Map.of());
  }

  static Report measure(List<String> flags) throws IOException, InterruptedException {
    String contests =
        either(Stream.of(Quoted.PRODUCTS, Quoted.PASSES, Quoted.JOBS).flatMap(List::stream))
            + "/(double|float)|"
            + either(Quoted.FORMS.stream())
            + "/double";
    Runner runner = new Runner(flags, ROUNDS);
    return Report.of(
        runner.withNarrower(runner.run(List.of(), contests, RIVALS), contests, RIVALS, 256));
  }

  private static String either(Stream<Quoted> rows) {
    return rows.map(Quoted::contest).collect(Collectors.joining("|", "(", ")"));
  }

  /** Returns the seconds from a JVM's start to the first result, for each kind of plan. */
  static Map<String, Figure> firstResults(Fork fork) throws IOException, InterruptedException {
    List<FirstResult.Mode> modes = List.of(FirstResult.Mode.STRICT, FirstResult.Mode.FASTEST);
    double[][] seconds = new double[modes.size()][COLD_ROUNDS];
    Map<String, Figure> figures = new LinkedHashMap<>();
    for (int round = 0; round < COLD_ROUNDS; round++) {
      for (int i = 0; i < modes.size(); i++) {
        seconds[i][round] =
            fork.run(FirstResult.class, double[].class, modes.get(i).name())[0] / 1e3;
      }
    }
    for (int i = 0; i < modes.size(); i++) {
      figures.put(modes.get(i).name().toLowerCase(Locale.ROOT), Figure.of(seconds[i], false));
    }
    return figures;
  }

  /** Writes nothing if a figure is lacking, since a row might then name the wrong peer as best. */
  void write(Report report, Map<String, Figure> firstResults) throws IOException {
    Set<String> lacking = new TreeSet<>();
    for (Report.Run run : report.runs()) {
      run.result().failures().keySet().forEach(name -> lacking.add(name + " failed"));
      for (Reading reading : run.result().readings()) {
        reading.missing().forEach((peer, remedy) -> lacking.add("for " + peer + ", " + remedy));
      }
    }
    if (!lacking.isEmpty()) {
      throw new IllegalArgumentException("the manual is unchanged: " + String.join("; ", lacking));
    }
    List<Page> pages = pages(report, firstResults);
    chart(report);
    for (Page page : pages) {
      page.write();
    }
  }

  private List<Page> pages(Report report, Map<String, Figure> firstResults) throws IOException {
    String setting =
        "These figures are from one core, for " + report.setting() + ". " + Tables.LEGEND;
    Table cold = new Table("plan", "seconds to the first result");
    firstResults.forEach((plan, seconds) -> cold.row(plan, seconds.toString()));
    return List.of(
        Page.read(root.resolve("README.md")).with("headline", headline(report) + "\n" + setting),
        Page.read(root.resolve("docs/performance.md"))
            .with("setting", setting)
            .with("products", atEachWidth(report, Manual::products))
            .with("passes", atEachWidth(report, Manual::passes))
            .with("jobs", atEachWidth(report, Manual::jobs))
            .with("forms", atEachWidth(report, Manual::forms))
            .with("start", cold.toString()));
  }

  static Optional<Reading.Ratio> fastestPeer(Reading reading) {
    return reading.ratios().stream()
        .filter(ratio -> ratio.rival().matches(PEERS + "|recurrence|SLICOT|JTransforms"))
        .min(Comparator.comparingDouble(Reading.Ratio::ratio));
  }

  private static String atEachWidth(Report report, Function<Report.Run, Table> table) {
    return report.runs().stream()
        .map(run -> "At " + run.label() + ":\n\n" + table.apply(run))
        .collect(Collectors.joining("\n"));
  }

  /** Returns a row's readings at some widths, in double and then in float at each. */
  private static List<Reading> readings(Quoted row, List<Report.Run> runs) {
    return runs.stream()
        .flatMap(run -> TYPES.stream().map(type -> row.in(run, type).orElseThrow()))
        .toList();
  }

  private static String peers(List<Reading> readings) {
    return readings.stream()
        .map(reading -> fastestPeer(reading).orElseThrow().rival())
        .distinct()
        .collect(Collectors.joining(" or "));
  }

  /** Returns the ratio to the fastest peer, after the strict plan's if there is one. */
  private static List<String> ratios(Reading reading) {
    Reading.Ratio peer = fastestPeer(reading).orElseThrow();
    return Stream.concat(reading.strictAgainst(peer).stream(), Stream.of(peer.figure()))
        .map(Figure::toString)
        .toList();
  }

  private static Table headline(Report report) {
    List<String> head = new ArrayList<>(List.of("job (strict / fastest plan)", "compared with"));
    report.runs().forEach(run -> TYPES.forEach(type -> head.add(type + ", " + run.label())));
    Table table = new Table(head);
    for (List<Quoted> rows : List.of(Quoted.PRODUCTS, Quoted.PASSES, Quoted.JOBS)) {
      for (Quoted row : rows.stream().filter(Quoted::headline).toList()) {
        List<Reading> readings = readings(row, report.runs());
        List<String> cells = new ArrayList<>(List.of(row.label(), peers(readings)));
        readings.forEach(reading -> cells.add(String.join(" / ", ratios(reading))));
        table.row(cells);
      }
    }
    return table;
  }

  private static Table products(Report.Run run) {
    Table table =
        new Table("work", "fastest peer", "double: GFLOP/s", "ratio", "float: GFLOP/s", "ratio");
    for (Quoted row : Quoted.PRODUCTS) {
      List<Reading> readings = readings(row, List.of(run));
      List<String> cells = new ArrayList<>(List.of(row.label(), peers(readings)));
      for (Reading reading : readings) {
        cells.add(reading.figure(reading.gflops()).toString());
        cells.addAll(ratios(reading));
      }
      table.row(cells);
    }
    return table;
  }

  private static Table passes(Report.Run run) {
    List<String> rivals = List.of("our product", "naive loop", "OpenBLAS");
    Table table =
        new Table(Stream.concat(Stream.of("states", "type", "GFLOP/s"), rivals.stream()).toList());
    for (Quoted row : Quoted.PASSES) {
      for (Reading reading : readings(row, List.of(run))) {
        List<String> cells =
            new ArrayList<>(
                List.of(
                    reading.argument(),
                    reading.type(),
                    reading.figure(reading.gflops()).toString()));
        rivals.forEach(
            rival -> cells.add(reading.against(rival).orElseThrow().figure().toString()));
        table.row(cells);
      }
    }
    return table;
  }

  private static Table jobs(Report.Run run) {
    Table table =
        new Table(
            "work",
            "peer",
            "double: ns a value",
            "strict",
            "fastest",
            "float: ns a value",
            "strict",
            "fastest");
    for (Quoted row : Quoted.JOBS) {
      List<Reading> readings = readings(row, List.of(run));
      List<String> cells = new ArrayList<>(List.of(row.label(), peers(readings)));
      for (Reading reading : readings) {
        cells.add(reading.figure(reading.nanosPerSample()).toString());
        cells.addAll(ratios(reading));
      }
      table.row(cells);
    }
    return table;
  }

  private static Table forms(Report.Run run) {
    Table table = new Table("form", "µs a column", "size", "dense size", "ratio");
    for (Quoted row : Quoted.FORMS) {
      Reading reading = row.in(run, "double").orElseThrow();
      Reading.Ratio dense = reading.against("dense").orElseThrow();
      table.row(
          row.label(),
          reading.figure(reading.nanosPerSample() / 1e3).toString(),
          reading.note(),
          dense.note(),
          dense.figure().toString());
    }
    return table;
  }

  private void chart(Report report) throws IOException {
    DefaultCategoryDataset ratios = new DefaultCategoryDataset();
    for (Quoted row : Quoted.JOBS) {
      Reading reading = row.in(report.main(), "double").orElseThrow();
      Reading.Ratio peer = fastestPeer(reading).orElseThrow();
      String label = row.label() + " (" + peer.rival() + ")";
      ratios.addValue(reading.strictAgainst(peer).orElseThrow().value(), "strict plan", label);
      ratios.addValue(peer.ratio(), "fastest plan", label);
    }
    String subtitle =
        "Version %s, in double at %s, on one core of\n%s"
            .formatted(report.version(), report.main().label(), report.cpu());
    Plots.bars(ratios, subtitle, root.resolve("docs/jobs.png"));
  }
}
