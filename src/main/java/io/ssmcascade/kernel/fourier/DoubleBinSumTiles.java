package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;
import java.util.List;
import java.util.stream.IntStream;

/** The sums of products of {@link DoubleBins}, with their scalar twin. */
final class DoubleBinSumTiles extends DoubleKernelHandle<DoubleBinSumTiles.Tile> {
  /** Y = [Y +] Σ Hₖ·Xₖ, for as many terms as the shape has columns. */
  interface Tile {
    /**
     * Takes the values [from, to) of each block. Those of X start at x0 to x3. For each point, h
     * has {@link #MOST_TERMS} in a row.
     */
    void sum(
        double[] x,
        int x0,
        int x1,
        int x2,
        int x3,
        double[] h,
        int hAt,
        double[] y,
        int yAt,
        int from,
        int to,
        boolean adds);
  }

  /** More would run out of integer registers. */
  static final int MOST_TERMS = 4;

  private static final int LANES = DoubleSpectrum.LANES;

  private static final DoubleBinSumTiles[] BY_TERMS =
      IntStream.rangeClosed(1, MOST_TERMS)
          .mapToObj(DoubleBinSumTiles::new)
          .toArray(DoubleBinSumTiles[]::new);

  private final Tile twin = this::scalar;

  private DoubleBinSumTiles(int terms) {
    super(Tile.class, "DoubleBinSumCode", new Shape(1, terms, LANES, 0, 0));
  }

  static List<DoubleKernelHandle<?>> inUse() {
    return List.of(BY_TERMS);
  }

  /** Returns the code for so many terms, on blocks of this size. */
  static Tile of(int terms, int size) {
    return BY_TERMS[terms - 1].forWork(2L * terms * size);
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    either.sum(
        in,
        1,
        2,
        3,
        4,
        in,
        size % 5,
        out,
        0,
        2 * LANES * (size % 3),
        2 * LANES * (3 + size),
        size % 2 == 1);
  }

  @SuppressWarnings("cast") // The float copy needs it.
  private void scalar(
      double[] x,
      int x0,
      int x1,
      int x2,
      int x3,
      double[] h,
      int hAt,
      double[] y,
      int yAt,
      int from,
      int to,
      boolean adds) {
    for (int point = from; point < to; point += 2 * LANES) {
      for (int i = point; i < point + LANES; i++) {
        var reRe = adds ? y[yAt + i] : 0;
        var cross = adds ? y[yAt + i + LANES] : 0;
        var imIm = (double) 0.0;
        int taps = hAt + MOST_TERMS * point + i - point;
        for (int k = 0; k < shape.columns(); k++, taps += 2 * LANES) {
          int at = (k == 0 ? x0 : k == 1 ? x1 : k == 2 ? x2 : x3) + i;
          reRe = Scalar.mulAdd(x[at], h[taps], reRe);
          cross = Scalar.mulAdd(x[at], h[taps + LANES], cross);
          imIm = Scalar.mulAdd(x[at + LANES], h[taps + LANES], imIm);
          cross = Scalar.mulAdd(x[at + LANES], h[taps], cross);
        }
        y[yAt + i] = reRe - imIm;
        y[yAt + i + LANES] = cross;
      }
    }
  }
}
