package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.addOuterFused;
import static io.ssmcascade.kernel.DoubleSums.recomputed;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense product for a packed panel on 16 registers. A step there has so few multiply-adds that
 * its addresses would take as many instructions, so four steps share one set of addresses.
 */
final class DoubleUnrolledDenseTemplate implements DoubleDenseTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 3);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 8);

  /** The build unrolls no more columns than this allows. */
  static final int SUMS = TileCode.within(VECTORS * COLUMNS, 9);

  private static final int STEPS = TileCode.within(4, 4);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();
  private static final int DEPTH = SHAPE.depth();
  private static final boolean WHOLE = SHAPE.isWhole();

  /**
   * Whether the loop's limit is a constant. C2 then removes a barrier that tests the loop's
   * counter, so a short tile tests the column instead, and a deeper one keeps its limit a variable.
   */
  private static final boolean SHORT = DEPTH > 0 && DEPTH <= 2 * STEPS;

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
    int top = WHOLE ? 0 : a.row;
    int last = WHOLE || VECTORS == 1 ? (VECTORS - 1) * LANES : a.lastRow - top;
    to = SHORT ? DEPTH : to;
    ldx = DEPTH > 0 ? DEPTH : ldx;
    ldy = WHOLE ? VECTORS * LANES : ldy;
    double[] packed = a.packed;
    int aAt = a.base;
    int thirdAt = VECTORS == 3 ? aAt + a.depth * STRIDE : 0;
    yAt += top;

    for (int column = 0;
        column < n;
        column += COLUMNS, xAt += COLUMNS * ldx, yAt += COLUMNS * ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      DoubleVector none = zero();
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          int row = v == VECTORS - 1 ? last : v * LANES;
          sum[v][j] = add ? loadAddend(y, yAt + j * ldy + row) : none;
        }
      }
      for (int group = 0; group < to >> 2; group++) {
        int at = aAt + group * (STEPS * STRIDE);
        int third = thirdAt + group * (STEPS * LANES);
        int xk = xAt + ((group * STEPS) & TileCode.KEEP_CHECKS);
        for (int step = 0; step < STEPS; step++) {
          DoubleVector[] left = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            left[v] =
                load(packed, v == 2 ? third + step * LANES : at + (step * STRIDE + v * LANES));
          }
          addOuterFused(sum, left, x, xk, ldx, step);
          if (SHORT
              ? column == TileCode.NEVER + group * STEPS + step
              : step < 3 && group == TileCode.NEVER + step) {
            break; // A scheduling barrier.
          }
        }
      }
      int k = to & -STEPS;
      if (DEPTH == 0) {
        // Up to three steps are left, and often none. With != as its test this is not a counted
        // loop, so C2 puts no range checks before it.
        for (int at = k * STRIDE; at != to * STRIDE; at += STRIDE, k++) {
          DoubleVector[] left = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            left[v] = load(packed, v == 2 ? thirdAt + k * LANES : aAt + at + v * LANES);
          }
          addOuterFused(sum, left, x, xAt, ldx, k);
        }
      }
      int out = DEPTH > 0 ? yAt : recomputed(yAt, k, to);
      storeSums(sum, y, out, ldy, last);
    }
  }
}
