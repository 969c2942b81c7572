package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of numbers in a filter's file, all of one length. */
record Coefficients(List<double[]> columns) {
  /** The most rows, which is the longest filter that the library takes. */
  private static final int MOST_ROWS = 1 << 20;

  private static final int PIECE = 1 << 14;

  /** Reads a real table whole. */
  static Coefficients of(Path file, Signal table) throws IOException {
    int width = table.columns();
    if (table.length() == 0 || table.length() > MOST_ROWS) {
      throw new BadFile(
          file,
          "expected a model, such as an impulse response of 1 to "
              + MOST_ROWS
              + " taps; got "
              + table.length()
              + " rows. The model comes before the signal");
    }
    int rows = (int) table.length();
    double[][] columns = new double[width][rows];
    int piece = Math.max(1, PIECE / width);
    for (int from = 0; from < rows; from += piece) {
      int count = Math.min(piece, rows - from);
      double[] values = table.read(from, count);
      for (int i = 0; i < count * width; i++) {
        columns[i % width][from + i / width] = values[i];
      }
    }
    return new Coefficients(List.of(columns));
  }

  int rows() {
    return columns.get(0).length;
  }

  int width() {
    return columns.size();
  }

  double[] row(int i) {
    return columns.stream().mapToDouble(column -> column[i]).toArray();
  }

  List<double[]> allRows() {
    return IntStream.range(0, rows()).mapToObj(this::row).toList();
  }

  Coefficients withoutFirstRow() {
    return new Coefficients(
        columns.stream().map(column -> Arrays.copyOfRange(column, 1, column.length)).toList());
  }

  Coefficients withoutColumn(int j) {
    List<double[]> others = new ArrayList<>(columns);
    others.remove(j);
    return new Coefficients(others);
  }

  /** Returns whether values count up from 0 or from 1. */
  static boolean counts(double[] values) {
    return (values[0] == 0 || values[0] == 1)
        && IntStream.range(0, values.length).allMatch(i -> values[i] == values[0] + i);
  }
}
