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
final class DoubleProductTiles extends DoubleKernelHandle<DoubleProductTiles.Tile> {
  /** Multiplies points that follow each other, in place. */
  interface Tile {
    void multiply(double[] w, int at, double[] h, int hAt, int points);
  }

  private static final int LANES = DoubleSpectrum.LANES;

  static final DoubleProductTiles HANDLE = new DoubleProductTiles();

  private final Tile twin = DoubleProductTiles::scalar;

  private DoubleProductTiles() {
    super(Tile.class, "DoubleProductCode", new Shape(1, 1, LANES, 0, 0));
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    System.arraycopy(in, 1, out, 0, 2 * LANES * (1 + 2 * size));
    either.multiply(out, 0, in, 2, 1 + 2 * size);
  }

  private static void scalar(double[] w, int at, double[] h, int hAt, int points) {
    DoubleScratch scratch = DoubleScratch.get();
    double[] point = scratch.take(2 * LANES);
    for (int k = 0; k < points; k++, at += 2 * LANES, hAt += 4 * LANES) {
      System.arraycopy(w, at, point, 0, 2 * LANES);
      for (int i = 0; i < LANES; i++) {
        int re = hAt + LANES + i;
        int im = re + 2 * LANES;
        var reRe = point[0] * h[re];
        var reIm = point[0] * h[im];
        var imRe = point[LANES] * h[re];
        var imIm = point[LANES] * h[im];
        for (int j = 1; j < LANES; j++) {
          reRe = Scalar.mulAdd(point[j], h[re - j], reRe);
          reIm = Scalar.mulAdd(point[j], h[im - j], reIm);
          imRe = Scalar.mulAdd(point[LANES + j], h[re - j], imRe);
          imIm = Scalar.mulAdd(point[LANES + j], h[im - j], imIm);
        }
        w[at + i] = reRe - imIm;
        w[at + LANES + i] = reIm + imRe;
      }
    }
    scratch.release();
  }
}
