package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.fused;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;
import static io.ssmcascade.kernel.TileCode.NEVER;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The column tile for a packed panel on 16 registers. A step there has so few multiply-adds that
 * its addresses would take as many instructions, so this tile leaps four steps on one set of them.
 */
final class DoubleUnrolledTemplate implements DoubleColumnTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 3);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 8);

  /** The build unrolls no more columns than this allows. */
  static final int SUMS = TileCode.within(VECTORS * COLUMNS, 9);

  private static final int STEPS = TileCode.within(4, 4);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();
  private static final int DEPTH = SHAPE.depth();
  private static final int CHUNK = SHAPE.chunk();

  /**
   * The distance between A's columns. Each column of a chunk's head starts one tap further back.
   */
  private static final int LDA = CHUNK > 0 ? -1 : STRIDE;

  private static final boolean WHOLE = SHAPE.isWhole();

  /**
   * Whether C2 may know the depth. It would then fold an exit that tests the leap, so a deeper tile
   * is not told.
   */
  private static final boolean SHORT = DEPTH > 0 && DEPTH <= 2 * STEPS;

  /** A mask keeps X's range checks in the loop, where they are merged into two. */
  private static final int MASK = Platform.MERGES_CHECKS_FIRST ? -1 : NEVER - 1;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      DoublePanel a,
      int from,
      int to,
      int n,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    int top = WHOLE ? 0 : a.row;
    int loose = WHOLE || CHUNK > 0 || VECTORS == 1 ? (VECTORS - 1) * LANES : a.loose - top;
    to = SHORT ? DEPTH : to;
    ldx = DEPTH + CHUNK > 0 ? DEPTH + CHUNK : ldx;
    ldy = WHOLE ? VECTORS * LANES : CHUNK > 0 ? CHUNK : ldy;
    double[] packed = a.packed;
    double[] matrix = CHUNK > 0 ? a.matrix : packed;
    int base = a.base;
    int aAt = CHUNK > 0 ? a.at + top : base;
    int third = VECTORS == 3 ? base + a.depth * STRIDE : 0;
    int carried = CHUNK > 0 ? a.depth : 0;
    w = CHUNK > 0 ? w : packed;
    wAt = CHUNK > 0 ? wAt : 0;
    yAt += top;
    for (int column = 0;
        column < n;
        column += COLUMNS, wAt += COLUMNS * carried, xAt += COLUMNS * ldx, yAt += COLUMNS * ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      DoubleVector none = zero();
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          int row = v == VECTORS - 1 ? loose : v * LANES;
          sum[v][j] = CHUNK == 0 && add ? loadAddend(y, yAt + j * ldy + row) : none;
        }
      }
      // These go singly, since C1 has no registers for a second set of leaps.
      if (CHUNK > 0) {
        for (int k = 0; k < carried; k++) {
          DoubleVector[] early = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            early[v] = load(packed, base + k * STRIDE + v * LANES);
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = broadcast(w[wAt + j * carried + k]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = fused(early[v], right, sum[v][j]);
            }
          }
        }
      }
      for (int leap = 0; leap < to >> 2; leap++) {
        int at = aAt + leap * (STEPS * LDA);
        int thirdAt = third + leap * (STEPS * LANES);
        int k = xAt + ((leap * STEPS) & MASK);
        for (int step = 0; step < STEPS; step++) {
          DoubleVector[] left = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            left[v] = load(matrix, v == 2 ? thirdAt + step * LANES : at + (step * LDA + v * LANES));
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = broadcast(x[k + j * ldx + step]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = fused(left[v], right, sum[v][j]);
            }
          }
          // C2 must finish the step before this exit, so it cannot do all the loads first.
          if (SHORT ? column == NEVER + leap * STEPS + step : step < 3 && leap == NEVER + step) {
            break;
          }
        }
      }
      int k = to & -STEPS;
      if (DEPTH + CHUNK == 0) {
        // C2 cannot count this loop, and so puts no checks before it. It often has nothing to do.
        for (int at = k * STRIDE; at != to * STRIDE; at += STRIDE, k++) {
          DoubleVector[] last = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            last[v] = load(packed, v == 2 ? third + k * LANES : base + at + v * LANES);
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector right = broadcast(x[xAt + j * ldx + k]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = fused(last[v], right, sum[v][j]);
            }
          }
        }
      }
      // This is yAt. Told so, C2 would keep all of Y's addresses in registers through the loop.
      int out = DEPTH + CHUNK > 0 ? yAt : yAt + k - to;
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v][j], y, out + j * ldy + (v == VECTORS - 1 ? loose : v * LANES));
        }
      }
    }
  }
}
