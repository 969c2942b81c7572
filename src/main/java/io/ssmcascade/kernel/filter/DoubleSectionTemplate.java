package io.ssmcascade.kernel.filter;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.times;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The section tile: its lanes are separate signals, and the states of a few sections stay in
 * registers while their samples pass.
 */
final class DoubleSectionTemplate implements DoubleSectionTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 2);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 2);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();
  private static final int SECOND = SHAPE.chunk();
  private static final boolean READS = SHAPE.depth() != DoubleSectionTiles.SILENT;
  private static final boolean ADDS = SHAPE.depth() == DoubleSectionTiles.ADDING;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void run(
      double[] c,
      int section,
      double[] x,
      int xAt,
      int n,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int ld,
      int second) {
    ld = STRIDE > 0 ? STRIDE : ld;
    second = SECOND > 0 ? SECOND : second;
    DoubleVector[][] first = new DoubleVector[VECTORS][COLUMNS];
    DoubleVector[][] last = new DoubleVector[VECTORS][COLUMNS];
    xAt += 2 * section * VECTORS * LANES;
    for (int j = 0; j < COLUMNS; j++) {
      for (int v = 0; v < VECTORS; v++) {
        first[v][j] = load(x, xAt + (2 * j * VECTORS + v) * LANES);
        last[v][j] = load(x, xAt + ((2 * j + 1) * VECTORS + v) * LANES);
      }
    }
    int at = 1 + 5 * section;
    for (int k = 0; k < n; k++) {
      int from = uAt + k * ld;
      int to = yAt + k * ld;
      DoubleVector[] in = new DoubleVector[VECTORS];
      for (int v = 0; v < VECTORS; v++) {
        in[v] = load(u, from + v * second);
      }
      if (READS) {
        DoubleVector[] sum = new DoubleVector[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
          sum[v] = ADDS ? load(y, to + v * second) : times(broadcast(c[0]), in[v]);
        }
        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector c1 = broadcast(c[at + 5 * j + 3]);
          DoubleVector c2 = broadcast(c[at + 5 * j + 4]);
          for (int v = 0; v < VECTORS; v++) {
            sum[v] = mulAdd(c1, first[v][j], sum[v]);
            sum[v] = mulAdd(c2, last[v][j], sum[v]);
          }
        }
        for (int v = 0; v < VECTORS; v++) {
          store(sum[v], y, to + v * second);
        }
      }
      if (!READS && COLUMNS > 1) {
        // With no store in the loop, C2 would hold every coefficient in a register and spill the
        // states.
        store(first[0][0], x, xAt);
      }
      for (int j = 0; j < COLUMNS; j++) {
        DoubleVector a = broadcast(c[at + 5 * j]);
        DoubleVector g = broadcast(c[at + 5 * j + 1]);
        DoubleVector d = broadcast(c[at + 5 * j + 2]);
        for (int v = 0; v < VECTORS; v++) {
          DoubleVector driven = mulAdd(g, last[v][j], in[v]);
          last[v][j] = mulAdd(d, last[v][j], first[v][j]);
          first[v][j] = mulAdd(a, first[v][j], driven);
        }
      }
    }
    for (int j = 0; j < COLUMNS; j++) {
      for (int v = 0; v < VECTORS; v++) {
        store(first[v][j], x, xAt + (2 * j * VECTORS + v) * LANES);
        store(last[v][j], x, xAt + ((2 * j + 1) * VECTORS + v) * LANES);
      }
    }
  }
}
