package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.addOuter;
import static io.ssmcascade.kernel.DoubleSums.clearSums;
import static io.ssmcascade.kernel.DoubleSums.loadSums;
import static io.ssmcascade.kernel.DoubleSums.recomputed;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.load;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense product Y = [Y +] A·X for one panel of A, packed or in place. A block of Y stays in
 * registers, and each step adds one column of the panel times one row of X.
 */
final class DoubleDenseTemplate implements DoubleDenseTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 4);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 12);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();
  private static final int DEPTH = SHAPE.depth();
  private static final boolean PACKED = STRIDE > 0;

  /** Whether the panel is a whole matrix of a known size, and X and Y are contiguous. */
  private static final boolean FIXED = DEPTH > 0;

  /** Whether the sums would spill if C2 loaded A after all of a step's broadcasts. */
  private static final boolean CROWDED = !PACKED && COLUMNS == 8 && !Platform.MANY_REGISTERS;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      DoublePanel a,
      int from,
      int to,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    // Whatever the shape fixes, or does not use, becomes a constant: see TileCode.
    if (COLUMNS > 1) {
      from = 0;
    }
    if (FIXED) {
      to = DEPTH;
      ldx = DEPTH;
      ldy = VECTORS * LANES;
    }
    int top = FIXED ? 0 : a.row;
    int last = FIXED || VECTORS == 1 ? (VECTORS - 1) * LANES : a.lastRow - top;
    double[] matrix = PACKED ? a.packed : a.matrix;
    int aAt = PACKED ? a.base : a.at + top;
    int thirdAt = PACKED && VECTORS == 3 ? a.base + a.depth * STRIDE : 0;
    int lda = PACKED ? 0 : a.lda;
    yAt += top;

    for (int column = 0;
        column < n;
        column += COLUMNS, xAt += COLUMNS * ldx, yAt += COLUMNS * ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (add) {
        loadSums(sum, y, yAt, ldy, last);
      } else {
        clearSums(sum);
      }
      int k = from;
      for (; k < to; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] =
              load(matrix, PACKED ? packedAt(aAt, thirdAt, v, k) : inPlaceAt(aAt, lda, last, v, k));
        }
        if (CROWDED && k == TileCode.NEVER) {
          return; // A scheduling barrier.
        }
        addOuter(sum, left, x, xAt, ldx, k);
      }
      int out = FIXED ? yAt : recomputed(yAt, k, to);
      storeSums(sum, y, out, ldy, last);
    }
  }

  /** Returns where vector v of column k is, in the layout of {@link DoublePanel#stride}. */
  @Inline
  private static int packedAt(int aAt, int thirdAt, int v, int k) {
    return VECTORS == 3 && v == 2 ? thirdAt + k * LANES : aAt + k * STRIDE + v * LANES;
  }

  /** Returns where vector v of column k is in a column-major matrix. */
  @Inline
  private static int inPlaceAt(int aAt, int lda, int last, int v, int k) {
    return aAt + k * lda + (v == VECTORS - 1 ? last : v * LANES);
  }
}
