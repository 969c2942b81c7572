package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A report in Markdown. */
public final class Tables {
  private Tables() {}

  /** Returns a reading in one line. */
  public static String line(Reading reading) {
    return Stream.of(reading.contest(), speed(reading), reading.note(), ratios(reading))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("  "));
  }

  static String markdown(Report report) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "# Benchmarks",
                "",
                "- CPU: " + report.cpu(),
                "- JDK: " + report.jdk(),
                "- " + report.main().result().openBlas(),
                "",
                "A ratio is the rival's time over ours, so more is better."));
    for (Report.Run run : report.runs()) {
      lines.addAll(
          List.of(
              "",
              "## " + run.label(),
              "",
              "`"
                  + (Fork.MODULE + " " + String.join(" ", run.flags())).strip()
                  + "`; "
                  + run.result().path(),
              "",
              "| contest | speed | plan or size | ratios |",
              "|---|---|---|---|"));
      run.readings(".*")
          .forEach(
              reading ->
                  lines.add(
                      "| "
                          + String.join(
                              " | ",
                              reading.contest(),
                              speed(reading),
                              reading.note(),
                              ratios(reading))
                          + " |"));
    }
    return String.join("\n", lines) + "\n";
  }

  private static String speed(Reading reading) {
    if (reading.gflops() > 0) {
      return number(reading.gflops())
          + " GFLOP/s, "
          + Math.round(reading.percentOfPeak())
          + "% of peak (best "
          + Math.round(reading.bestPercentOfPeak())
          + "%)";
    }
    if (reading.gigabytesPerSecond() > 0) {
      return number(reading.gigabytesPerSecond()) + " GB/s";
    }
    return reading.nanosPerSample() > 0
        ? number(reading.nanosPerSample()) + " ns a sample"
        : number(reading.nanos() / 1e6) + " ms";
  }

  private static String ratios(Reading reading) {
    return Stream.concat(
            reading.ratios().stream().map(Tables::ratio),
            reading.missing().entrySet().stream()
                .map(peer -> peer.getKey() + " is missing: " + peer.getValue()))
        .collect(Collectors.joining("; "));
  }

  private static String ratio(Reading.Ratio ratio) {

    return ratio.rival()
        + " "
        + number(ratio.ratio())
        + "x"
        + (ratio.note().isEmpty() ? "" : " (" + ratio.note() + ")");
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
