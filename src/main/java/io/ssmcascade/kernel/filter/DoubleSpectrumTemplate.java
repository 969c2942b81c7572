package io.ssmcascade.kernel.filter;

import static io.ssmcascade.kernel.DoubleVectors.load;
import static io.ssmcascade.kernel.DoubleVectors.minus;
import static io.ssmcascade.kernel.DoubleVectors.mulAdd;
import static io.ssmcascade.kernel.DoubleVectors.plus;
import static io.ssmcascade.kernel.DoubleVectors.store;
import static io.ssmcascade.kernel.DoubleVectors.zero;

import io.ssmcascade.kernel.DoubleVectors;
import io.ssmcascade.kernel.TileCode;
import io.ssmcascade.machine.Shape;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The spectrum tile: its lanes are frequencies, and a few chunks' sums stay in registers while the
 * taps' spectra pass.
 */
final class DoubleSpectrumTemplate implements DoubleSpectrumTiles.Tile {
  private static final Shape SHAPE = TileCode.of(MethodHandles.lookup());
  private static final int COLUMNS = TileCode.within(SHAPE.columns(), 4);
  private static final int LANES = SHAPE.lanes();

  private static final int IM = SHAPE.chunk() + DoubleFourierTiles.GAP;
  private static final int STRIDE = 2 * IM;

  static final VectorSpecies<Double> SPECIES = DoubleVectors.species(LANES);
  static final Class<? extends DoubleVector> EXACT = DoubleVectors.exactClass(SPECIES);

  @Override
  public void multiply(int size, int depth, double[] h, double[] x, int xAt, double[] y, int yAt) {
    for (int i = 0; i < size; i += LANES) {
      DoubleVector none = zero();
      // Four sums for each chunk make enough chains, and need no negation. They are named for which
      // factor is imaginary.
      DoubleVector[] both = new DoubleVector[COLUMNS];
      DoubleVector[] neither = new DoubleVector[COLUMNS];
      DoubleVector[] taps = new DoubleVector[COLUMNS];
      DoubleVector[] signal = new DoubleVector[COLUMNS];
      for (int j = 0; j < COLUMNS; j++) {
        both[j] = none;
        neither[j] = none;
        taps[j] = none;
        signal[j] = none;
      }
      for (int k = 0, end = depth * STRIDE; k < end; k += STRIDE) {
        DoubleVector c = load(h, i + k);
        DoubleVector s = load(h, i + k + IM);

        for (int j = 0; j < COLUMNS; j++) {
          DoubleVector first = load(x, xAt + i - k + j * STRIDE);
          DoubleVector second = load(x, xAt + i - k + (j * STRIDE + IM));
          neither[j] = mulAdd(c, first, neither[j]);
          taps[j] = mulAdd(s, first, taps[j]);
          signal[j] = mulAdd(c, second, signal[j]);
          both[j] = mulAdd(s, second, both[j]);
        }
      }
      for (int j = 0; j < COLUMNS; j++) {
        store(minus(neither[j], both[j]), y, yAt + i + j * STRIDE);
        store(plus(taps[j], signal[j]), y, yAt + i + (j * STRIDE + IM));
      }
    }
  }
}
