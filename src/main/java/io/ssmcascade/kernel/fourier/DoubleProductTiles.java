package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;

/**
 * The product of a transformed signal with transformed taps, with its scalar twin. A point of the
 * taps is four vectors: the real parts of ρ·h and of h, and then their imaginary parts. A load that
 * starts j lanes before h is therefore z^j·h modulo z^lanes − ρ.
 */
public final class DoubleProductTiles extends DoubleKernelHandle<DoubleProductTiles.Tile> {
  /** Multiplies points that follow each other. */
  interface Tile {
    /** Each block of points meets the same taps. y may be x. */
    void multiply(
        double[] x, int xAt, double[] h, int hAt, double[] y, int yAt, int points, int blocks);
  }

  private static final int LANES = DoubleSpectrum.LANES;

  /** Y = H·X. */
  static final DoubleProductTiles SETTING = new DoubleProductTiles(false);

  /** Y += H·X. */
  static final DoubleProductTiles ADDING = new DoubleProductTiles(true);

  private final boolean adds;
  private final Tile twin = this::scalar;

  private DoubleProductTiles(boolean adds) {
    super(Tile.class, "DoubleProductCode", new Shape(1, 1, LANES, 0, adds ? 1 : 0));
    this.adds = adds;
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    int blocks = 1 + size % 2;
    System.arraycopy(in, 0, out, 0, 2 * LANES * (1 + size) * blocks);
    either.multiply(in, 1, in, 2, out, 0, 1 + size, blocks);
  }

  void multiply(
      double[] x, int xAt, double[] h, int hAt, double[] y, int yAt, int points, int blocks) {
    forWork(4L * LANES * LANES * points * blocks).multiply(x, xAt, h, hAt, y, yAt, points, blocks);
  }

  private void scalar(
      double[] x, int xAt, double[] h, int hAt, double[] y, int yAt, int points, int blocks) {
    DoubleScratch scratch = DoubleScratch.get();
    double[] point = scratch.take(2 * LANES);
    for (int k = 0; k < points * blocks; k++, xAt += 2 * LANES, yAt += 2 * LANES) {
      System.arraycopy(x, xAt, point, 0, 2 * LANES);
      int taps = hAt + k % points * 4 * LANES;
      for (int i = 0; i < LANES; i++) {
        int re = taps + LANES + i;
        int im = re + 2 * LANES;
        var reRe = adds ? Scalar.mulAdd(point[0], h[re], y[yAt + i]) : point[0] * h[re];
        var reIm = adds ? Scalar.mulAdd(point[0], h[im], y[yAt + LANES + i]) : point[0] * h[im];
        var imRe = point[LANES] * h[re];
        var imIm = point[LANES] * h[im];
        for (int j = 1; j < LANES; j++) {
          reRe = Scalar.mulAdd(point[j], h[re - j], reRe);
          reIm = Scalar.mulAdd(point[j], h[im - j], reIm);
          imRe = Scalar.mulAdd(point[LANES + j], h[re - j], imRe);
          imIm = Scalar.mulAdd(point[LANES + j], h[im - j], imIm);
        }
        y[yAt + i] = reRe - imIm;
        y[yAt + LANES + i] = reIm + imRe;
      }
    }
    scratch.release();
  }
}
