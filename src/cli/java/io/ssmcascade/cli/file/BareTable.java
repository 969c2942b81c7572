package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Tells from its shape and its numbers what filter a table with no headings holds: sections in six
 * columns, or impulse responses in any other number. A note says which, and a table that could as
 * well be something else is refused.
 *
 * @param analog whether the user takes the filter for continuous
 */
record BareTable(Path file, boolean analog, Notes notes) {
  /** A table with more rows is no list of sections or of a polynomial's coefficients by chance. */
  private static final int SHORT = 64;

  /** A longer table of six columns is a signal that was given in the place of the model. */
  private static final int MOST_SECTIONS = 4096;

  private static final String WAYS =
      "; as text, head the columns b0 b1 b2 a0 a1 a2 for sections, b and a for a transfer function,"
          + " h for a column of taps or h0 h1 h2 for a row, or else save sos, or b and a, with numpy.savez or as a .mat";

  /** {@code step} is the time between the rows, if the file tells it. */
  SavedModel read(Coefficients table, OptionalDouble step) throws BadFile {
    List<double[]> columns = table.columns();
    if (table.width() == 6 && (table.rows() <= SHORT || analog || mayBeSections(table))) {
      return sections(table);
    }
    if (table.width() > 1 && table.rows() <= table.width()) {
      throw new BadFile(
          file,
          "expected a row of six numbers for each section, or a row for each tap; got "
              + table.rows()
              + " row(s) of "
              + table.width()
              + " column(s)"
              + WAYS);
    }
    if (mayBePolynomials(table) && columns.get(0)[0] != 1) {
      throw doubt("it may hold b and a, or two impulse responses");
    }
    if (table.width() == 1 && table.rows() == 6) {
      double[] six = columns.get(0);
      if (six[3] == 1 && isStable(six) && (six[0] != 0 || six[1] != 0 || six[2] != 0)) {
        throw doubt("its six numbers may be a section or taps");
      }
    }
    return likelyResponses(table, step);
  }

  /** Takes each column for an impulse response, although no heading says that it is one. */
  SavedModel likelyResponses(Coefficients table, OptionalDouble step) throws BadFile {
    if (table.width() > 1 && isAxis(table.columns().get(0))) {
      throw doubt("its first column counts the rows or the time, and is no impulse response");
    }
    if (table.width() == 2 && table.rows() <= SHORT) {
      notes.warn(
          file
              + ": two short columns may be a transfer function; head them b and a if so, or else ch1 and ch2");
    }
    return responses(table, step);
  }

  /** Returns whether two columns could be a numerator and a denominator that starts with 1. */
  static boolean mayBePolynomials(Coefficients table) {
    return table.width() == 2 && table.rows() <= SHORT && table.columns().get(1)[0] == 1;
  }

  /** Returns whether values count, or rise from 0 in steps that are equal to two digits. */
  private static boolean isAxis(double[] values) {
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    return Coefficients.counts(values)
        || (values.length > 2
            && (step == 1 || (values[0] == 0 && step > 0))
            && IntStream.range(0, values.length)
                .allMatch(i -> Math.abs(values[i] - values[0] - i * step) < step / 20));
  }

  /** Takes each column for an impulse response. */
  SavedModel responses(Coefficients table, OptionalDouble step) {
    notes.note(
        file
            + ": read as "
            + (table.width() == 1 ? "an impulse response" : table.width() + " impulse responses")
            + " of "
            + table.rows()
            + " taps");
    return new SavedModel.Responses(file, table.columns(), step);
  }

  /** Returns whether every row has a0 = 1, as design tools write it. */
  static boolean isNormalized(Coefficients table) {
    return table.width() == 6 && Arrays.stream(table.columns().get(3)).allMatch(a0 -> a0 == 1);
  }

  private static boolean mayBeSections(Coefficients table) {
    return table.rows() <= MOST_SECTIONS
        && (isNormalized(table) || table.allRows().stream().allMatch(BareTable::isStable));
  }

  private SavedModel sections(Coefficients table) throws BadFile {
    List<double[]> rows = table.allRows();
    if (rows.size() > 1
        && Coefficients.counts(table.columns().get(0))
        && rows.stream().allMatch(row -> Math.abs(row[1]) == Math.abs(row[3]))) {
      throw doubt("its first column may count the sections");
    }
    boolean usual = analog || isNormalized(table);
    if (rows.size() == 1 && !analog) {
      double[] row = rows.get(0);
      if (Arrays.stream(row).distinct().count() == 1 || !(usual || isScaledSection(row))) {
        throw doubt("its six numbers may be a section or taps");
      }
    }
    if (rows.size() == 2) {
      double[] second = rows.get(1);
      boolean polynomials =
          analog
              ? second[0] == 1 && second[3] != 0 && second[3] != 1
              : !usual && second[0] == 1 && !rows.stream().allMatch(BareTable::isScaledSection);
      if (polynomials) {
        throw doubt("its two rows may be sections, or b and a");
      }
    }
    String how = file + ": read as " + rows.size() + " section(s), each a row b0 b1 b2 a0 a1 a2";
    if (usual) {
      notes.note(how);
    } else {
      notes.warn(how + ", although a0 is not 1");
    }
    return FilterFile.ofSections(file, rows.toArray(double[][]::new));
  }

  /**
   * Returns whether a row is like a section that was not divided by its a0. Those of the Audio EQ
   * Cookbook have a0 + a2 = 2. Taps are mostly below 1, or the same from either end.
   */
  private static boolean isScaledSection(double[] row) {
    boolean mirrored =
        Math.abs(row[0]) == Math.abs(row[5])
            && Math.abs(row[1]) == Math.abs(row[4])
            && Math.abs(row[2]) == Math.abs(row[3]);
    boolean typical = row[4] < 0 || Math.abs(row[0]) == Math.abs(row[2]) || row[5] == 0;
    return isStable(row)
        && row[3] >= 1
        && (Math.abs(row[3] + row[5] - 2) < 1e-3 || (typical && !mirrored));
  }

  private static boolean isStable(double[] row) {
    double a1 = row[4] / row[3];
    double a2 = row[5] / row[3];
    return a2 < 1 && Math.abs(a1) < 1 + a2;
  }

  private BadFile doubt(String cause) {
    return new BadFile(file, cause + WAYS);
  }
}
