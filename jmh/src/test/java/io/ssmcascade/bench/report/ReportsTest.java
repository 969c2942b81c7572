package io.ssmcascade.bench.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.bench.contest.Catalog;
import io.ssmcascade.bench.contest.Worker;
import io.ssmcascade.bench.measure.Figure;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports and the manual's tables, from made-up readings. */
class ReportsTest {
  @TempDir Path folder;

  private static Reading.Ratio rival(String name, double nanos, double ours) {
    double[] samples = {nanos, nanos, nanos};
    return new Reading.Ratio(name, "", nanos, nanos / ours, 0, 0, samples, 0, false);
  }

  private static Reading reading(String contest, double nanos, Reading.Ratio... rivals) {
    double[] samples = {nanos, nanos, nanos};
    return new Reading(
        contest,
        "",
        nanos,
        nanos,
        1,
        50,
        50,
        1,
        1,
        samples,
        0,
        false,
        false,
        List.of(rivals),
        Map.of());
  }

  private static Report report(List<Reading> readings, Map<String, String> failures) {
    return new Report(
        "9.9",
        "an abacus",
        "a JVM",
        List.of(new Report.Run(List.of(), new Worker.Result(256, "", "", readings, failures))));
  }

  @Test
  void twoReportsMeetInOneTableThatNamesWhatOneLacks() throws IOException {
    Fork.write(
        folder.resolve("report.json"),
        report(List.of(reading("a/1/float", 3000), reading("b/1/float", 1000)), Map.of()));
    Report second =
        report(List.of(reading("a/1/float", 2000), reading("c/1/float", 1000)), Map.of());
    List<String> lines = TwoReports.markdown(Report.read(folder), second).lines().toList();
    assertEquals(
        List.of(
            "| a/1/float | 256 bits | 3 ±0% | 2 ±0% | 1.5 ±0% |",
            "| b/1/float | 256 bits | 1 ±0% |  | only in the first |",
            "| c/1/float | 256 bits |  | 1 ±0% | only in the second |"),
        lines.subList(lines.size() - 3, lines.size()));
  }

  @Test
  void aFileThatIsNoReportIsRefused() throws IOException {
    for (String text : List.of("", "[1]", "{}", "{\"runs\": [{}]}", "# Benchmarks")) {
      Path file = Files.writeString(folder.resolve("other.json"), text);
      String message =
          assertThrows(IllegalArgumentException.class, () -> Report.read(file)).getMessage();
      assertEquals(file + ": expected a report.json of bin/bench", message);
    }
  }

  @Test
  void aWrongNameGetsTheNearestAndTheirSizes() {
    var all =
        new Catalog.Listing(
            List.copyOf(Catalog.matching(".*").keySet()), Map.of("dense", "m from 1 to 9"));
    String typo = Names.refusal("dnese/100/.*", all);
    assertTrue(typo.contains("the nearest are dense/100/double, dense/100/float"), typo);
    assertTrue(typo.contains("dense takes m from 1 to 9"), typo);
    assertTrue(Names.refusal("papre", all).contains("the nearest are job/paper/double"));
  }

  /** Every quoted contest, with a fast peer at 3 times our time and the strict plan at twice. */
  private static List<Reading> quoted() {
    List<Reading> readings = new ArrayList<>();
    for (List<Quoted> rows : List.of(Quoted.PRODUCTS, Quoted.PASSES, Quoted.JOBS, Quoted.FORMS)) {
      for (Quoted row : rows) {
        List<Reading.Ratio> rivals =
            new ArrayList<>(
                List.of(
                    rival("OpenBLAS", 3, 1),
                    rival("naive loop", 9, 1),
                    rival("our product", 0.5, 1),
                    rival("dense", 7, 1)));
        if (rows == Quoted.JOBS) {
          rivals.add(rival("strict", 2, 1));
        }
        for (String name : Catalog.matching(row.contest() + "/.*").keySet()) {
          readings.add(reading(name, 1, rivals.toArray(Reading.Ratio[]::new)));
        }
      }
    }
    return readings;
  }

  private Manual copyOfTheManual() throws IOException {
    Files.createDirectory(folder.resolve("docs"));
    for (String page : List.of("README.md", "docs/performance.md")) {
      Files.copy(Path.of("..", page), folder.resolve(page));
    }
    return new Manual(folder);
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)<!-- figures: .*?<!-- end of figures -->", "");
  }

  @Test
  void theManualGetsEachPlanBesideItsFastestPeerAndKeepsItsProse() throws IOException {
    copyOfTheManual()
        .write(report(quoted(), Map.of()), Map.of("strict", new Figure(1.25, 0.1, true)));
    String readme = Files.readString(folder.resolve("README.md"));
    assertTrue(readme.contains("| dense product, 16 × 16 | OpenBLAS | 3 ±0% | 3 ±0% |"), readme);
    assertTrue(
        readme.contains("| HiPPO model of 100 states | OpenBLAS | 1.5 ±0% / 3 ±0% |"), readme);
    assertTrue(readme.contains("Cascade 9.9 on an abacus"));
    assertTrue(
        Files.readString(folder.resolve("docs/performance.md"))
            .contains("| strict | 1.25 ±10%† |"));
    assertTrue(Files.size(folder.resolve("docs/jobs.png")) > 0);
    for (String page : List.of("README.md", "docs/performance.md")) {
      assertEquals(prose(Path.of("..", page)), prose(folder.resolve(page)));
    }
  }

  @Test
  void aFailedContestLeavesTheManualAsItWas() throws IOException {
    Manual manual = copyOfTheManual();
    Report failed = report(quoted(), Map.of("dense/4/float", "the answers differ"));
    assertThrows(IllegalArgumentException.class, () -> manual.write(failed, Map.of()));
    assertEquals(-1, Files.mismatch(Path.of("../README.md"), folder.resolve("README.md")));
    assertFalse(Files.exists(folder.resolve("docs/jobs.png")));
  }

  @Test
  void aMarkerWithoutItsEndIsRefused() {
    Page page =
        new Page(
            folder, "<!-- figures: a -->\nprose\n<!-- figures: b -->\n<!-- end of figures -->");
    assertThrows(IllegalArgumentException.class, () -> page.with("a", "table"));
    assertThrows(IllegalArgumentException.class, () -> page.with("c", "table"));
  }
}
