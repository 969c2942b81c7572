package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSums.clearSums;
import static io.ssmcascade.kernel.DoubleSums.loadSums;
import static io.ssmcascade.kernel.DoubleSums.storeSums;
import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.fused;
import static io.ssmcascade.kernel.DoubleVectors.load;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense product for one panel of a small square matrix, on contiguous blocks. With so few
 * steps, the general tile spends as long on addresses and range checks as on arithmetic. Here the
 * columns of X and Y are a constant distance apart, so they share addresses and checks.
 */
final class DoubleSmallDenseTemplate implements DoubleDenseTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 3);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 6);

  /** The build unrolls no more columns than this allows. */
  static final int SUMS = TileCode.within(VECTORS * COLUMNS, 12);

  /** The steps that share one set of addresses. C1 cannot compile four steps of twelve sums. */
  private static final int STEPS = TileCode.within(SUMS > 9 ? 2 : 4, 4);

  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = DoublePanel.stride(VECTORS, LANES);
  private static final int ORDER = SHAPE.stride();
  private static final int DEPTH = SHAPE.depth();

  /** The broadcasts that fit in registers beside the sums and a column of the panel. */
  private static final int ROOM = (Platform.MANY_REGISTERS ? 32 : 16) - SUMS - VECTORS;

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
    int last = ORDER % LANES == 0 ? (VECTORS - 1) * LANES : a.lastRow - a.row;
    double[] packed = a.packed;
    int aAt = a.base;
    int thirdAt = aAt + DEPTH * STRIDE;
    // Here to equals DEPTH. With a constant limit C2 unrolls the loops whole, which spills
    // unless the registers are many and the steps few.
    to = Platform.MANY_REGISTERS && DEPTH < 12 ? DEPTH : to;
    int groups = to / STEPS;
    yAt += a.row;

    for (int column = 0;
        column < n;
        column += COLUMNS, xAt += COLUMNS * ORDER, yAt += COLUMNS * ORDER) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (add) {
        loadSums(sum, y, yAt, ORDER, last);
      } else {
        clearSums(sum);
      }
      for (int group = 0; group < groups; group++) {
        int at = aAt + group * (STEPS * STRIDE);
        int third = thirdAt + group * (STEPS * LANES);
        int xk = xAt + ((group * STEPS) & TileCode.KEEP_CHECKS);
        for (int step = 0; step < STEPS; step++) {
          addStep(sum, packed, at, third, x, xk, step);
        }
      }
      if (DEPTH % STEPS > 0) {
        for (int k = DEPTH & -STEPS; k < to; k++) {
          addStep(sum, packed, aAt + k * STRIDE, thirdAt + k * LANES, x, xAt + k, 0);
        }
      }
      storeSums(sum, y, yAt, ORDER, last);
    }
  }

  /** Adds one column of the panel times one row of X, both {@code step} after these indices. */
  @Inline
  private static void addStep(
      DoubleVector[][] sum, double[] packed, int at, int third, double[] x, int xk, int step) {
    DoubleVector[] left = new DoubleVector[VECTORS];
    for (int v = 0; v < VECTORS; v++) {
      left[v] = load(packed, v == 2 ? third + step * LANES : at + (step * STRIDE + v * LANES));
    }
    for (int j = 0; j < COLUMNS; j++) {
      DoubleVector right = broadcast(x[xk + (j * ORDER + step)]);
      for (int v = 0; v < VECTORS; v++) {
        sum[v][j] = fused(left[v], right, sum[v][j]);
      }
      boolean full = j == COLUMNS - 1 ? step < STEPS - 1 : (j + 1) % ROOM == 0;
      if (full && at == TileCode.NEVER + step * COLUMNS + j) {
        break; // A scheduling barrier.
      }
    }
  }
}
