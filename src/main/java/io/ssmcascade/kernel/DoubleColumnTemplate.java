package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The column tile: its lanes are rows of A, and it broadcasts the entries of X's columns. */
final class DoubleColumnTemplate implements DoubleColumnTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 4);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 12);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();

  private static final int TWO = TileCode.within(2, 2);
  private static final int DEPTH = SHAPE.depth();
  private static final int CHUNK = SHAPE.chunk();
  private static final int STEP = DoubleColumnTiles.step(SHAPE);

  /**
   * No tile for chunks is wider. Javac drops the code for other columns, which would make the
   * method too long.
   */
  private static final int CHUNK_COLUMNS = VECTORS > 2 ? 3 : 8;

  static {
    if (CHUNK > 0) {
      TileCode.within(COLUMNS, CHUNK_COLUMNS);
    }
  }

  /** Whole chunks never add. As a constant, this lets C1 drop their loads of Y. */
  private static final boolean MAY_ADD = CHUNK == 0 || COLUMNS == 1;

  /**
   * One column streams A from L2, and the prefetcher reaches further when each load moves two steps
   * at a time. That loop keeps X's range checks, which cost more than it gains on 16 registers.
   */
  private static final boolean PAIRS =
      COLUMNS == 1 && STRIDE > 0 && CHUNK == 0 && Platform.MANY_REGISTERS;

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
    // As constants, these go into the addresses.
    boolean whole = DEPTH > 0 || CHUNK == VECTORS * LANES;
    int top = whole ? 0 : a.row;
    int loose = whole || CHUNK > 0 || VECTORS == 1 ? (VECTORS - 1) * LANES : a.loose - top;
    from = COLUMNS > 1 ? 0 : from;
    to = DEPTH > 0 ? DEPTH : whole && COLUMNS > 1 ? CHUNK : to;
    ldx = DEPTH + CHUNK > 0 ? DEPTH + CHUNK : ldx;
    ldy = DEPTH > 0 ? VECTORS * LANES : CHUNK > 0 ? CHUNK : ldy;
    add &= MAY_ADD;
    int carried = CHUNK > 0 && !add ? a.depth : 0;
    // What a shape does not use must be a constant too, or it is kept in a register all the same.
    boolean lying = STRIDE == 0 || CHUNK > 0;
    double[] matrix = lying ? a.matrix : a.packed;
    double[] other = CHUNK > 0 ? a.packed : matrix;
    int otherAt = CHUNK > 0 ? a.base : VECTORS == 3 && !lying ? a.base + a.depth * STRIDE : 0;
    w = CHUNK > 0 ? w : matrix;
    wAt = CHUNK > 0 ? wAt : 0;
    int aAt = lying ? a.at + top : a.base;
    int lda = STRIDE == 0 ? a.lda : 0;
    yAt += top;
    for (int column = 0;
        column < n;
        column += COLUMNS, wAt += COLUMNS * carried, xAt += COLUMNS * ldx, yAt += COLUMNS * ldy) {
      DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
      if (MAY_ADD && add) {
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = loadAddend(y, yAt + j * ldy + (v == VECTORS - 1 ? loose : v * LANES));
          }
        }
      } else {
        DoubleVector none = zero();
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = none;
          }
        }
      }
      // C1 drops a loop only for a test on a constant, and has no registers for one too many. As
      // part of the loop's own condition, that test would keep C2 from moving its range checks out.
      if (CHUNK > 0) {
        for (int k = 0; k < carried; k++) {
          DoubleVector[] early = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            early[v] = load(other, otherAt + k * STRIDE + v * LANES);
          }
          for (int j = 0; j < COLUMNS; j++) {
            if (j < CHUNK_COLUMNS) {
              DoubleVector right = broadcast(w[wAt + j * carried + k]);
              for (int v = 0; v < VECTORS; v++) {
                sum[v][j] = mulAdd(early[v], right, sum[v][j]);
              }
            }
          }
        }
      }
      int k = from;
      if (PAIRS) {
        int pairs = (to - from) / TWO;
        int first = aAt + from * STRIDE;
        int third = otherAt + from * LANES;
        int start = xAt + from;
        for (int pair = 0; pair < pairs; pair++) {
          int at = first + pair * (TWO * STRIDE);
          int thirdAt = third + pair * (TWO * LANES);
          int xk = start + pair * TWO;
          for (int step = 0; step < TWO; step++) {
            DoubleVector right = broadcast(x[xk + step]);
            for (int v = 0; v < VECTORS; v++) {
              DoubleVector next =
                  load(
                      matrix,
                      VECTORS == 3 && v == 2
                          ? thirdAt + step * LANES
                          : at + (step * STRIDE + v * LANES));
              sum[v][0] = mulAdd(next, right, sum[v][0]);
            }
            // This exit is never taken, and keeps the second step's loads behind the first's.
            if (step == 0 && pair == TileCode.NEVER) {
              break;
            }
          }
        }
        k += pairs * TWO;
      }
      for (; k < to - (VECTORS - 1) * STEP; k++) {
        DoubleVector[] left = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          left[v] =
              load(
                  matrix,
                  CHUNK > 0
                      ? aAt - k + v * LANES
                      : STRIDE == 0
                          ? aAt + k * lda + (v == VECTORS - 1 ? loose : v * LANES)
                          : VECTORS == 3 && v == 2
                              ? otherAt + k * LANES
                              : aAt + k * STRIDE + v * LANES);
        }
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector right = broadcast(x[xAt + j * ldx + k]);
          for (int v = 0; v < VECTORS; v++) {
            sum[v][j] = mulAdd(left[v], right, sum[v][j]);
          }
        }
      }
      // The head's triangle is a staircase, and each stair leaves out one more vector of rows.
      for (int stair = 0; stair < VECTORS; stair++) {
        if (stair > 0 && VECTORS % 2 == 0) {
          for (int i = 0; STEP > 0 && i < STEP; i++) {
            DoubleVector[] lower = new DoubleVector[VECTORS];
            for (int v = 0; v < VECTORS; v++) {
              if (v >= stair) {
                lower[v] = load(matrix, aAt - top - i + (v - stair) * LANES);
              }
            }
            for (int j = 0; j < COLUMNS; j++) {
              if (j < CHUNK_COLUMNS) {
                DoubleVector right =
                    broadcast(x[xAt + j * ldx + to - (VECTORS - stair) * STEP + i]);
                for (int v = 0; v < VECTORS; v++) {
                  if (v >= stair) {
                    sum[v][j] = mulAdd(lower[v], right, sum[v][j]);
                  }
                }
              }
            }
          }
        }
      }
      // This is yAt. Told so, C2 would keep all of Y's addresses in registers through the loop.
      int out = DEPTH + CHUNK > 0 || Platform.MANY_REGISTERS ? yAt : yAt + k - to;
      for (int j = 0; j < COLUMNS; j++) {
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v][j], y, out + j * ldy + (v == VECTORS - 1 ? loose : v * LANES));
        }
      }
    }
  }
}
