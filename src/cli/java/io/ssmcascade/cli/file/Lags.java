package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.file.series.TextSignal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tap's lag is its place in the table. This refuses a table whose headings, index, times or empty
 * columns say otherwise. Its names and columns no longer include an index that counts the rows.
 */
record Lags(Path file, List<String> names, Coefficients table) {
  /** Refuses an empty column that should have held taps. The last ones of a row may be absent. */
  void refuseGaps(TextSignal text) throws BadFile {
    boolean sections = table.width() == 6 || names.stream().anyMatch(Headings::isCoefficient);
    boolean bareRow = table.rows() == 1 && names.stream().allMatch(String::isEmpty) && !sections;
    for (TextSignal.Gap gap : text.gaps()) {
      boolean inRow =
          (table.rows() == 1 && Headings.isTap(gap.heading()))
              || (bareRow && gap.signalsBefore() > 0);
      boolean lost =
          inRow
              ? gap.signalsBefore() < text.columns()
              : !sections && !Headings.namesDescription(gap.heading());
      if (lost) {
        throw new BadFile(
            file,
            "column " + gap.column() + " has no number; write 0 for a coefficient that is absent");
      }
    }
  }

  /** Refuses a row of taps that are not in the order of the lags in their names. */
  void requireHeadingsInOrder() throws BadFile {
    double[] lags =
        names.stream()
            .mapToDouble(name -> Double.parseDouble(Headings.plain(name).replaceAll("\\D", "")))
            .toArray();
    if (IntStream.range(0, lags.length).anyMatch(i -> lags[i] != lags[0] + i)) {
      throw new BadFile(
          file,
          "expected a column for every tap, in the order h0 h1 h2; got " + String.join(" ", names));
    }
  }

  /** Refuses rows of taps whose index or times skip or go back. */
  void requireRowsInOrder(TextSignal text) throws BadFile {
    if (text.hasBrokenTimes()) {
      throw new BadFile(
          file, "its times should rise in equal steps; write a row for every tap, in order");
    }
    if (startsWithLags()) {
      throw new BadFile(
          file,
          "its first column should count the taps in order, from 0 or 1, and be headed n;"
              + " write a row for every tap, or head that column ch1 if it is a response");
    }
  }

  /** An index shows by its name, or as different whole numbers from 0 or 1 beside fractions. */
  private boolean startsWithLags() {
    String name = names.get(0);
    double[] first = table.columns().get(0);
    if (table.width() == 1
        || !areWhole(first)
        || Headings.namesResponse(name)
        || Headings.arePolynomials(names)) {
      return false;
    }
    double least = Arrays.stream(first).min().orElseThrow();
    return (!name.isEmpty() && Headings.namesIndex(name))
        || (first.length > 2
            && (least == 0 || least == 1)
            && Arrays.stream(first).distinct().count() == first.length
            && !table.columns().stream().allMatch(Lags::areWhole));
  }

  private static boolean areWhole(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
  }
}
