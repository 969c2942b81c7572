package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The row tile: its lanes are channels, and it broadcasts the matrix's entries, so channels never
 * meet.
 */
final class DoubleRowTemplate implements DoubleRowTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int VECTORS = TileCode.within(SHAPE.vectors(), 4);
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 8);
  private static final int LANES = SHAPE.lanes();
  private static final int STRIDE = SHAPE.stride();
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      DoubleRowTiles.Job job,
      int n,
      double[] w,
      int wAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    int width = STRIDE > 0 ? STRIDE : job.channels();
    int first = STRIDE > 0 ? 0 : job.first();
    int[] lane = new int[VECTORS];
    for (int v = 0; v < VECTORS; v++) {
      lane[v] = STRIDE > 0 || v < VECTORS - 1 || v == 0 ? v * LANES : job.last() - first;
    }
    for (int chunk = 0; chunk < n; chunk++, xAt += ldx, yAt += ldy) {
      for (DoubleRowGroup group : job.groups()) {
        DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
        if (job.add()) {
          for (int j = 0; j < COLUMNS; j++) {
            int at = yAt + first + (group.top + j) * width;
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = loadAddend(y, at + lane[v]);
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
        double[] a = group.entries;
        int carried = group.carried;
        for (int k = 0, at = wAt + first + chunk * carried * width; k < carried; k++, at += width) {
          DoubleVector[] signal = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            signal[v] = load(w, at + lane[v]);
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector entry = broadcast(a[k * COLUMNS + j]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = mulAdd(signal[v], entry, sum[v][j]);
            }
          }
        }
        int end = group.depth;
        for (int k = carried, at = xAt + first; k < end; k++, at += width) {
          DoubleVector[] signal = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            signal[v] = load(x, at + lane[v]);
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector entry = broadcast(a[k * COLUMNS + j]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = mulAdd(signal[v], entry, sum[v][j]);
            }
          }
        }

        for (int j = 0; j < COLUMNS; j++) {
          int at = yAt + first + (group.top + j) * width;
          for (int v = 0; v < VECTORS; v++) {
            store(sum[v][j], y, at + lane[v]);
          }
        }
      }
    }
  }
}
