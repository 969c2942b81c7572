package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.List;

/** The stages between the points of a {@link DoubleTransform} and their bins, with their twin. */
final class DoubleLaneTiles extends DoubleKernelHandle<DoubleLaneTiles.Tile> {
  /** Takes whole pairs of points. */
  interface Tile {
    /** The size counts values. y may be x. */
    void pass(double[] x, int xAt, double[] y, int yAt, double[] twiddles, int tAt, int size);
  }

  private static final int LANES = DoubleSpectrum.LANES;
  private static final int STAGES = Integer.numberOfTrailingZeros(LANES);

  /**
   * The entries of a table for each value of a block. A pair has a vector of −tan(φ/2) and one of
   * sin φ for each stage, and is padded to a whole multiple.
   */
  static final int TWIDDLES = (STAGES + 1) / 2;

  /** Whether C2 compiles the tile's shuffles. */
  static final boolean POSSIBLE = Platform.SHUFFLES && LANES >= 4;

  static final DoubleLaneTiles FORWARD = new DoubleLaneTiles(false);
  static final DoubleLaneTiles INVERSE = new DoubleLaneTiles(true);

  private final boolean inverse;
  private final Tile twin = this::scalar;

  private DoubleLaneTiles(boolean inverse) {
    super(Tile.class, "DoubleLaneCode", new Shape(1, inverse ? -2 : 2, LANES, 0, 0));
    this.inverse = inverse;
  }

  static List<DoubleKernelHandle<?>> inUse() {
    return POSSIBLE ? List.of(FORWARD, INVERSE) : List.of();
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.pass(in, 1, out, 0, in, size % 3, 4 * LANES * (1 + size));
  }

  /** Returns the code for this many values. */
  Tile forValues(long values) {
    return POSSIBLE ? forWork(2L * STAGES * values) : twin;
  }

  private void scalar(
      double[] x, int xAt, double[] y, int yAt, double[] twiddles, int tAt, int size) {
    System.arraycopy(x, xAt, y, yAt, size);
    for (int at = yAt; at < yAt + size; at += 4 * LANES, tAt += 4 * LANES * TWIDDLES) {
      for (int step = 0; step < STAGES; step++) {
        int stage = inverse ? STAGES - 1 - step : step;
        if (!inverse) {
          exchange(y, at, LANES >> (stage + 1));
        }
        for (int lane = 0; lane < LANES; lane++) {
          butterfly(y, at + lane, twiddles, tAt + stage * 2 * LANES + lane);
        }
        if (inverse) {
          exchange(y, at, LANES >> (stage + 1));
        }
      }
    }
  }

  private static void exchange(double[] w, int at, int apart) {
    for (int i = apart; i < 2 * LANES; i = (i + 1) | apart) {
      var upper = w[at + i];
      w[at + i] = w[at + 2 * LANES + i - apart];
      w[at + 2 * LANES + i - apart] = upper;
    }
  }

  private void butterfly(double[] w, int at, double[] twiddles, int t) {
    if (!inverse) {
      rotate(w, at + 2 * LANES, at + 3 * LANES, twiddles, t);
    }
    for (int i = at; i <= at + LANES; i += LANES) {
      var low = w[i];
      w[i] = low + w[i + 2 * LANES];
      w[i + 2 * LANES] = low - w[i + 2 * LANES];
    }
    if (inverse) {
      rotate(w, at + 3 * LANES, at + 2 * LANES, twiddles, t);
    }
  }

  private static void rotate(double[] w, int re, int im, double[] twiddles, int t) {
    var sheared = Scalar.mulAdd(twiddles[t], w[im], w[re]);
    w[im] = Scalar.mulAdd(twiddles[t + LANES], sheared, w[im]);
    w[re] = Scalar.mulAdd(twiddles[t], w[im], sheared);
  }
}
