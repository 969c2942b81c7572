package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * A register tile for a diagonal, real or of 2 × 2 blocks. Two vectors of the diagonal stay in
 * registers while the columns pass. The last two vectors may overlap. If their number is odd, the
 * first is paired with itself. Few or tall columns take {@link #column} instead.
 */
final class DoubleDiagonalTemplate implements DoubleDiagonalTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 2);
  private static final boolean PAIRS = SHAPE.depth() == 2;
  private static final int LANES = SHAPE.lanes();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);
  private static final VectorShuffle<Integer> SWAP =
      DoubleVectors.swapping(SPECIES.withLanes(int.class), Double.BYTES / Integer.BYTES);

  @Override
  public void column(int rows, double[] a, double[] x, int xAt, double[] y, int yAt) {
    int offDiagonal = a.length / 2;
    for (int row = 0; row < rows; row += LANES) {
      DoubleVector own = load(x, xAt + row);
      DoubleVector on = load(a, row);
      DoubleVector total = load(y, yAt + row);
      total = mulAdd(on, own, total);
      if (PAIRS) {
        DoubleVector partner =
            LANES > 2
                ? swapPairs(own)
                : EXACT.cast(broadcast(x[xAt + row + 1]).withLane(1, x[xAt + row]));
        DoubleVector off = load(a, offDiagonal + row);
        total = mulAdd(off, partner, total);
      }
      store(total, y, yAt + row);
    }
  }

  @Override
  public void multiply(
      int rows, int n, double[] a, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    int offDiagonal = a.length / 2;
    for (int next = (rows - 1) / LANES % 2 * LANES; next < rows; next += VECTORS * LANES) {
      int first = Math.max(0, next - LANES);
      int second = Math.min(next, rows - LANES);
      DoubleVector[] on = new DoubleVector[VECTORS];
      DoubleVector[] off = new DoubleVector[VECTORS];
      for (int v = 0; v < VECTORS; v++) {
        on[v] = load(a, v == 0 ? first : second);
        off[v] = PAIRS ? load(a, offDiagonal + (v == 0 ? first : second)) : on[v];
      }
      for (int column = 0, from = xAt, to = yAt; column < n; column++, from += ldx, to += ldy) {
        DoubleVector[] sum = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          int row = v == 0 ? first : second;
          DoubleVector own = load(x, from + row);
          sum[v] = load(y, to + row);
          sum[v] = mulAdd(on[v], own, sum[v]);
          if (PAIRS) {
            // On x86, C2 has no shuffle of two lanes.
            DoubleVector partner =
                LANES > 2
                    ? swapPairs(own)
                    : EXACT.cast(broadcast(x[from + row + 1]).withLane(1, x[from + row]));
            sum[v] = mulAdd(off[v], partner, sum[v]);
          }
        }
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v], y, to + (v == 0 ? first : second));
        }
      }
    }
  }

  /**
   * Shuffles as ints, so that JDK 17 can move the shuffle's check out of the loop. Only a tile as
   * small as this one may: see {@link DoubleVectors#rearrange}.
   */
  @Inline
  private static DoubleVector swapPairs(DoubleVector vector) {
    return EXACT.cast(vector.reinterpretAsInts().rearrange(SWAP).reinterpretAsDoubles());
  }
}
