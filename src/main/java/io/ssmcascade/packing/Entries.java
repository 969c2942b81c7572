package io.ssmcascade.packing;

/** A matrix to be packed. Entries more than lower() below or upper() above the diagonal are 0. */
public interface Entries {
  int rows();

  int columns();

  int lower();

  int upper();

  /** Returns any entry, inside the band or not. */
  double get(int row, int column);

  /** Writes the rows [from, to) of one column to the same places of {@code values}. */
  default void column(int column, int from, int to, double[] values) {
    for (int i = from; i < to; i++) {
      values[i] = get(i, column);
    }
  }

  /** Returns room for a column, in double for either element type. */
  static double[] newColumn(int rows) {
    return new double[rows];
  }
}
