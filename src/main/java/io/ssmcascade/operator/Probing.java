package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import java.util.Arrays;

/** Reads the entries of an operator by applying it to the columns of the identity. */
final class Probing {
  private Probing() {}

  static BandMatrix entries(Operator operator) {
    int rows = operator.rows();
    int columns = operator.columns();
    Check.range("rows of operator", rows, 0, Limits.DIMENSION);
    Check.range("columns of operator", columns, 0, Limits.DIMENSION);
    // The band grows as entries turn up, so that a banded operator never needs a full array.
    BandMatrix grid = new BandMatrix(rows, columns, 0, 0);
    for (int j = 0; j < columns; j++) {
      double[] column = column(operator, j);
      for (int i = 0; i < rows; i++) {
        if (column[i] == 0) {
          continue;
        }
        if (i < grid.first(j) || i >= grid.end(j)) {
          int lower = i >= grid.end(j) ? 2 * (i - j) : grid.lower();
          int upper = i < grid.first(j) ? 2 * (j - i) : grid.upper();
          BandMatrix wider = new BandMatrix(rows, columns, lower, upper);
          wider.put(0, 0, grid);
          grid = wider;
        }
        grid.set(i, j, column[i]);
      }
    }
    return grid;
  }

  private static double[] column(Operator operator, int j) {
    double[] column = new double[operator.rows()];
    if (operator instanceof DoubleOperator wide) {
      double[] unit = new double[operator.columns()];
      unit[j] = 1;
      wide.multiplyAdd(unit, column);
    } else {
      float[] unit = new float[operator.columns()];
      float[] result = new float[column.length];
      unit[j] = 1;
      ((FloatOperator) operator).multiplyAdd(unit, result);
      Arrays.setAll(column, i -> result[i]);
    }
    return column;
  }
}
