package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Sums of products of spectra, which lie as {@link DoubleFourierTiles} has them: Y_j = Σ
 * H_k·X_(j−k), for k below a depth.
 */
public final class DoubleSpectrumTiles {
  /**
   * The most chunks in one tile. The first of them reads up to one less spectra than this before
   * its own first.
   */
  public static final int COLUMNS = Platform.MANY_REGISTERS ? 4 : 2;

  /**
   * Gives so many frequencies of the tile's chunks, of which the first has its own spectrum at
   * {@code xAt}.
   */
  interface Tile {
    void multiply(int size, int depth, double[] h, double[] x, int xAt, double[] y, int yAt);
  }

  private static final Map<Integer, DoubleSpectrumTiles> KNOWN = new ConcurrentHashMap<>();

  private final int stride;
  private final Handle wide;
  private final Handle single;

  private DoubleSpectrumTiles(int size) {
    stride = 2 * (size + DoubleFourierTiles.GAP);
    wide = new Handle(COLUMNS, size);
    single = new Handle(1, size);
  }

  /** Returns the tiles for transforms of this size. */
  public static DoubleSpectrumTiles of(int size) {
    return KNOWN.computeIfAbsent(size, DoubleSpectrumTiles::new);
  }

  static List<DoubleKernelHandle<?>> all() {
    return List.of(of(4 * DoubleKernels.LANES).wide, of(4 * DoubleKernels.LANES).single);
  }

  /**
   * Gives n chunks.
   *
   * @param earlier the spectra before {@code xAt} that are not zero
   * @param most the spectra in h
   */
  public void multiply(int n, int earlier, int most, double[] h, double[] x, int xAt, double[] y) {
    for (int j = 0; j < n; ) {
      Handle slot = n - j >= COLUMNS ? wide : single;
      int count = slot == wide ? COLUMNS : 1;
      int depth = Math.min(most, earlier + j + count);
      slot.forWork(2L * depth * count * stride)
          .multiply(
              stride / 2 - DoubleFourierTiles.GAP, depth, h, x, xAt + j * stride, y, j * stride);
      j += count;
    }
  }

  @SuppressWarnings("cast") // The twin needs it.
  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    /** Room for the exercises of a size that the idle arrays cannot hold. */
    private double[] room = new double[0];

    Handle(int columns, int size) {
      super(
          Tile.class, "DoubleSpectrumCode", new Shape(1, columns, DoubleKernels.LANES, 0, 0, size));
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int stride = 2 * (shape.chunk() + DoubleFourierTiles.GAP);
      int depth = 1 + size % 5;
      if (in.length < (6 + COLUMNS) * stride) {
        room = room.length > 0 ? room : new double[(6 + COLUMNS) * stride];
        in = room;
        out = room;
      }
      either.multiply(shape.lanes() * (1 + size / 8), depth, in, in, depth * stride, out, 0);
    }

    @Override
    public void multiply(
        int size, int depth, double[] h, double[] x, int xAt, double[] y, int yAt) {
      int im = shape.chunk() + DoubleFourierTiles.GAP;
      for (int j = 0; j < shape.columns(); j++, xAt += 2 * im, yAt += 2 * im) {
        for (int i = 0; i < size; i++) {
          var neither = (double) 0.0;
          var both = neither;
          var taps = neither;
          var signal = neither;
          for (int k = 0; k < 2 * im * depth; k += 2 * im) {
            neither = Scalar.mulAdd(h[k + i], x[xAt - k + i], neither);
            taps = Scalar.mulAdd(h[k + im + i], x[xAt - k + i], taps);
            signal = Scalar.mulAdd(h[k + i], x[xAt - k + im + i], signal);
            both = Scalar.mulAdd(h[k + im + i], x[xAt - k + im + i], both);
          }
          y[yAt + i] = neither - both;
          y[yAt + im + i] = taps + signal;
        }
      }
    }
  }
}
