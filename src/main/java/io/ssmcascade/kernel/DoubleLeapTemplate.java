package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.fused;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The column tile for a packed panel on 16 registers. A step there has so few multiply-adds that
 * its addresses would take as many instructions, so this tile leaps four steps on one set of them.
 */
final class DoubleLeapTemplate implements DoubleColumnTiles.Tile {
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
   * A chunk has two products, first with W and then with X. Anything else has only the second.
   * Those with W leap two steps, since C1 has no registers for four more.
   */
  private static final int PARTS = TileCode.within(2, 2);

  private static final boolean WHOLE = SHAPE.isWhole();

  /**
   * Whether C2 may know the depth. It would then fold an exit that tests the leap, so a deeper tile
   * is not told.
   */
  private static final boolean SHORT = DEPTH > 0 && DEPTH <= 2 * STEPS;

  /** No panel is this deep, and no block this wide. */
  private static final int NEVER = 1 << 24;

  /** A mask keeps X's range checks in the loop, where they are merged into two. */
  private static final boolean MASKS = !Platform.MERGES_CHECKS_FIRST;

  /**
   * The counter's step in the loop of single steps. After leaps that loop is short or empty, and a
   * step of 2 keeps C2 from counting it and putting checks before it.
   */
  private static final int TICK = MASKS ? 1 : 2;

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
      int k = 0;
      for (int part = 0; part < PARTS; part++) {
        if (part == 1 || (VECTORS < 3 && CHUNK > 0)) {
          final int steps = part == 1 ? STEPS : 2;
          double[] left = part == 1 ? matrix : packed;
          int lda = part == 1 && CHUNK > 0 ? -1 : STRIDE;
          double[] right = part == 1 ? x : w;
          int ld = part == 1 ? ldx : carried;
          int depth = part == 0 ? carried : SHORT ? DEPTH : to;
          if (part == 1 || !MASKS) {
            for (int leap = 0; leap < depth >> (part + 1); leap++) {
              int leftAt = (part == 1 ? aAt : base) + leap * (steps * lda);
              int thirdAt = third + leap * (steps * LANES);
              int at = (part == 1 ? xAt : wAt) + ((leap * steps) & (MASKS ? NEVER - 1 : -1));
              for (int step = 0; step < STEPS; step++) {
                if (step < (part == 1 ? 4 : 2)) {
                  DoubleVector[] rows = new DoubleVector[VECTORS];
                  for (int v = 0; v < VECTORS; v++) {
                    int own = v == 2 ? thirdAt + step * LANES : leftAt + (step * lda + v * LANES);
                    rows[v] = load(left, own);
                  }
                  for (int j = 0; j < COLUMNS; j++) {
                    DoubleVector entry = broadcast(right[at + j * ld + step]);
                    for (int v = 0; v < VECTORS; v++) {
                      sum[v][j] = fused(rows[v], entry, sum[v][j]);
                    }
                  }
                  // C2 must finish the step before this exit, so it cannot do all the loads first.
                  int mark = SHORT ? column - leap * steps : leap;
                  if ((SHORT || step + 1 < steps) && mark == NEVER + step) {
                    break;
                  }
                }
              }
            }
          }
          if (part == 0 || DEPTH + CHUNK == 0) {
            k = MASKS ? 0 : depth & -steps;
            for (int tick = k * TICK; tick != depth * TICK; tick += TICK, k++) {
              DoubleVector[] last = new DoubleVector[VECTORS];
              for (int v = 0; v < VECTORS; v++) {
                last[v] = load(left, v == 2 ? third + k * LANES : base + k * STRIDE + v * LANES);
              }
              for (int j = 0; j < COLUMNS; j++) {
                DoubleVector entry = broadcast(right[(part == 1 ? xAt : wAt) + j * ld + k]);
                for (int v = 0; v < VECTORS; v++) {
                  sum[v][j] = fused(last[v], entry, sum[v][j]);
                }
              }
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
