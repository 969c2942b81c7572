package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Figure;
import io.ssmcascade.bench.measure.Reading;
import io.ssmcascade.bench.measure.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Two reports in one table. Their widest runs meet, and the others meet by width. */
final class TwoReports {
  private TwoReports() {}

  static String markdown(Report first, Report second) {
    Table table = new Table("contest", "vectors", "first, µs", "second, µs", "first / second");
    List<Report.Run> unmet = new ArrayList<>(second.runs());
    for (Report.Run run : first.runs()) {
      Optional<Report.Run> other =
          unmet.stream()
              .filter(each -> run == first.main() || each.label().equals(run.label()))
              .findFirst();
      other.ifPresent(unmet::remove);
      rows(table, Optional.of(run), other);
    }
    unmet.forEach(run -> rows(table, Optional.empty(), Optional.of(run)));
    return "# Two reports\n\n- First: %s\n- Second: %s\n\nA ratio over 1 means that the second is faster. %s\n\n%s"
        .formatted(
            Text.markdown(first.setting()), Text.markdown(second.setting()), Tables.LEGEND, table);
  }

  private static void rows(Table table, Optional<Report.Run> first, Optional<Report.Run> second) {
    List<Report.Run> runs = Stream.concat(first.stream(), second.stream()).toList();
    String widths =
        runs.stream().map(Report.Run::label).distinct().collect(Collectors.joining(" / "));
    List<String> names =
        runs.stream()
            .flatMap(run -> run.result().readings().stream())
            .map(Reading::contest)
            .distinct()
            .toList();
    for (String name : names) {
      Optional<Figure> before = micros(first, name);
      Optional<Figure> after = micros(second, name);
      table.row(
          Text.markdown(name),
          widths,
          before.map(Figure::toString).orElse(""),
          after.map(Figure::toString).orElse(""),
          before
              .flatMap(above -> after.map(below -> above.over(below).toString()))
              .orElse(before.isPresent() ? "only in the first" : "only in the second"));
    }
  }

  private static Optional<Figure> micros(Optional<Report.Run> run, String contest) {
    return run.flatMap(each -> each.reading(contest))
        .map(
            reading ->
                // A report of 0.1.0 has no samples, so nothing vouches for its figures.
                new Figure(
                    reading.nanos() / 1e3,
                    reading.spread(),
                    reading.noisy() || reading.samples() == null));
  }
}
