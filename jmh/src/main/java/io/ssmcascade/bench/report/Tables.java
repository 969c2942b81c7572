package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Reading;
import io.ssmcascade.bench.measure.Text;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A report in Markdown. */
public final class Tables {
  static final String LEGEND =
      "A figure is a median, ± half the distance between its quartiles. † marks a noisy one.";

  private Tables() {}

  /** Returns a reading in one line. */
  public static String line(Reading reading) {
    return Stream.of(reading.contest(), speed(reading), reading.note(), ratios(reading))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("  "));
  }

  static String markdown(Report report) {
    StringBuilder text = new StringBuilder("# Benchmarks\n\n" + report.setting() + ".\n\n");
    if (!report.main().result().openBlas().isEmpty()) {
      text.append(report.main().result().openBlas()).append("\n\n");
    }
    text.append("A ratio is the rival's time over ours, so more is better. " + LEGEND + "\n");
    for (Report.Run run : report.runs()) {
      Table table = new Table("contest", "speed", "plan or size", "ratios");
      for (Reading reading : run.result().readings()) {
        table.row(reading.contest(), speed(reading), reading.note(), ratios(reading));
      }
      run.result()
          .failures()
          .forEach((name, why) -> table.row(name, "FAILED", Text.markdown(why), ""));
      String flags = (Fork.MODULE + " " + String.join(" ", run.flags())).strip();
      text.append(
          "\n## %s\n\n`%s`; %s\n\n%s".formatted(run.label(), flags, run.result().path(), table));
    }
    return text.toString();
  }

  private static String speed(Reading reading) {
    if (reading.gflops() > 0) {
      return reading.figure(reading.gflops())
          + " GFLOP/s, "
          + Math.round(reading.percentOfPeak())
          + "% of peak (best "
          + Math.round(reading.bestPercentOfPeak())
          + "%)";
    }
    if (reading.gigabytesPerSecond() > 0) {
      return reading.figure(reading.gigabytesPerSecond()) + " GB/s";
    }
    return reading.nanosPerSample() > 0
        ? reading.figure(reading.nanosPerSample()) + " ns a sample"
        : reading.figure(reading.nanos() / 1e6) + " ms";
  }

  private static String ratios(Reading reading) {
    return Stream.concat(
            reading.ratios().stream().map(ratio -> ratio(reading, ratio)),
            reading.missing().entrySet().stream()
                .map(peer -> peer.getKey() + " is missing: " + peer.getValue()))
        .collect(Collectors.joining("; "));
  }

  private static String ratio(Reading reading, Reading.Ratio ratio) {
    String strict =
        reading
            .strictAgainst(ratio)
            .filter(figure -> !ratio.rival().equals(Contest.STRICT))
            .map(figure -> " [strict " + figure + "]")
            .orElse("");
    String note = ratio.note().isEmpty() ? "" : " (" + ratio.note() + ")";
    return ratio.rival() + " " + ratio.figure() + strict + note;
  }
}
