package io.ssmcascade.run;

import io.ssmcascade.operator.Matrix;
import java.util.stream.IntStream;

/** Recognizes matrices whose products can be left out. */
final class Shortcuts {
  private Shortcuts() {}

  /** Returns whether a matrix has this value all along its diagonal, and zeros elsewhere. */
  static boolean isDiagonalOf(Matrix matrix, double value) {
    return matrix.lower() + matrix.upper() == 0
        && IntStream.range(0, Math.min(matrix.rows(), matrix.columns()))
            .allMatch(i -> matrix.get(i, i) == value);
  }
}
