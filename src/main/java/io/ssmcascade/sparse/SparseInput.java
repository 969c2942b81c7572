package io.ssmcascade.sparse;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import java.util.stream.IntStream;

/** Checks a caller's arrays, and makes a sparse matrix of them. */
public final class SparseInput {
  private SparseInput() {}

  public static Sparse triplets(
      int rows, int columns, int[] rowOf, int[] columnOf, double[] values) {
    int count = Check.present("values", values).length;
    Check.range("length of rowOf", Check.present("rowOf", rowOf).length, count, count);
    Check.range("length of columnOf", Check.present("columnOf", columnOf).length, count, count);
    return Sparse.of(
        rows,
        columns,
        sink -> IntStream.range(0, count).forEach(k -> sink.put(rowOf[k], columnOf[k], values[k])));
  }

  public static Sparse compressed(int rows, int[] starts, int[] rowOf, double[] values) {
    Check.range(
        "length of starts", Check.present("starts", starts).length, 1, Limits.DIMENSION + 1);
    int most =
        Math.min(Check.present("rowOf", rowOf).length, Check.present("values", values).length);
    for (int j = 0; j < starts.length; j++) {
      Check.range("starts[" + j + "]", starts[j], j == 0 ? 0 : starts[j - 1], j == 0 ? 0 : most);
    }
    return Sparse.of(
        rows,
        starts.length - 1,
        sink -> {
          for (int j = 0; j < starts.length - 1; j++) {
            for (int k = starts[j]; k < starts[j + 1]; k++) {
              sink.put(rowOf[k], j, values[k]);
            }
          }
        });
  }
}
