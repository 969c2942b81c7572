package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A convolution with a few taps that lie far apart, as one pass over the past inputs for each. A
 * pure delay is exact.
 */
final class DoubleSparseFir implements DoubleConvolver {
  /** Each tap is one pass over the signal, and more of them take longer than a Fourier level. */
  static final int MOST = 24;

  private final int[] lags;
  private final double[][] factors;
  private final int reach;

  /** The last inputs, which move to the front when the room is full. */
  private double[] past = new double[0];

  private int end;

  private DoubleSparseFir(int[] lags, double[][] factors) {
    this.lags = lags;
    this.factors = factors;
    reach = lags.length == 0 ? 0 : lags[lags.length - 1];
  }

  /** Returns the lags of a column's taps that are not zero. */
  static int[] lagsOf(BandMatrix taps) {
    return IntStream.range(0, taps.rows()).filter(k -> taps.get(k, 0) != 0).toArray();
  }

  static DoubleConvolver of(BandMatrix taps) {
    int[] lags = lagsOf(taps);
    double[][] factors = new double[lags.length][1];
    for (int k = 0; k < lags.length; k++) {
      DoubleRounding.store(taps.get(lags[k], 0), factors[k], 0);
    }
    return new DoubleSparseFir(lags, factors);
  }

  @Override
  public DoubleConvolver another() {
    return new DoubleSparseFir(lags, factors);
  }

  @Override
  public long bytes() {
    return (long) lags.length * (Integer.BYTES + Double.BYTES);
  }

  @Override
  public void clear() {
    Arrays.fill(past, 0, Math.min(reach, past.length), 0);
    end = reach;
  }

  @Override
  public void copyFrom(DoubleConvolver other) {
    past = ((DoubleSparseFir) other).past.clone();
    end = ((DoubleSparseFir) other).end;
  }

  @Override
  public void take(
      long sample,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int n,
      boolean adds,
      Outputs wanted,
      DoubleScratch scratch) {
    if (past.length == 0) {
      past = new double[2 * reach + DoubleTapsEngine.BLOCK];
    }
    if (end + n > past.length) {
      System.arraycopy(past, end - reach, past, 0, reach);
      end = reach;
    }
    System.arraycopy(u, uAt, past, end, n);
    if (wanted == Outputs.WANTED) {
      Arrays.fill(y, yAt, adds ? yAt : yAt + n, 0);
      for (int k = 0; k < lags.length; k++) {
        DoubleKernels.add(n, past, end - lags[k], factors[k], y, yAt);
      }
    }
    end += n;
  }
}
