package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleVectors.broadcast;
import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.loadAddend;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A register tile whose lanes are channels. A's entries are broadcast, so no row is padded and
 * channels never meet. It is VECTORS wide in channels, and gives COLUMNS of A's rows at a time.
 */
final class DoubleAcrossTileTemplate implements DoubleAcrossTiles.Tile {
  // Shapes: 1x1 1x2 1x4 1x8 2x1 2x2 2x4 3x1 3x2 3x4 4x1 4x2 4x4
  // Shapes: 1x1Half 1x2Half 1x4Half 1x8Half 2x1Half 2x2Half 2x4Half
  private static final int VECTORS = 4;
  private static final int COLUMNS = 4;
  private static final boolean HALF = false;
  private static final int LANES =
      Math.max(2, HALF ? DoubleKernels.LANES / 2 : DoubleKernels.LANES);
  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(
      int n,
      double[] a,
      int[] groups,
      double[] w,
      int wAt,
      int ldw,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int channels,
      int last,
      boolean add) {
    if (VECTORS == 1) {
      last = 0;
    }
    int carried = groups[DoubleAcrossTiles.CARRIED];
    for (; n > 0; n--, wAt += ldw, xAt += ldx, yAt += ldy) {
      int aAt = groups[DoubleAcrossTiles.START];
      int to = yAt + groups[DoubleAcrossTiles.ROW] * channels;
      for (int group = DoubleAcrossTiles.DEPTHS; group < groups.length; group++) {
        DoubleVector[][] sum = new DoubleVector[VECTORS][COLUMNS];
        if (add) {
          for (int j = 0; j < COLUMNS; j++) {
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = loadAddend(y, to + j * channels + (v == VECTORS - 1 ? last : v * LANES));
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
        for (int k = 0, at = wAt; k < carried; k++, at += channels) {
          DoubleVector[] signal = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            signal[v] = load(w, at + (v == VECTORS - 1 ? last : v * LANES));
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector entry = broadcast(a[aAt + k * COLUMNS + j]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = mulAdd(signal[v], entry, sum[v][j]);
            }
          }
        }
        aAt += carried * COLUMNS;
        int depth = groups[group];
        for (int k = 0, at = xAt; k < depth; k++, at += channels) {
          DoubleVector[] signal = new DoubleVector[VECTORS];
          for (int v = 0; v < VECTORS; v++) {
            signal[v] = load(x, at + (v == VECTORS - 1 ? last : v * LANES));
          }
          for (int j = 0; j < COLUMNS; j++) {
            DoubleVector entry = broadcast(a[aAt + k * COLUMNS + j]);
            for (int v = 0; v < VECTORS; v++) {
              sum[v][j] = mulAdd(signal[v], entry, sum[v][j]);
            }
          }
        }
        aAt += depth * COLUMNS;
        for (int j = 0; j < COLUMNS; j++) {
          for (int v = 0; v < VECTORS; v++) {
            store(sum[v][j], y, to + j * channels + (v == VECTORS - 1 ? last : v * LANES));
          }
        }
        to += COLUMNS * channels;
      }
    }
  }
}
