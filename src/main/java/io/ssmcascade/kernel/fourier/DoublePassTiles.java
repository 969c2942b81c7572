package io.ssmcascade.kernel.fourier;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One pass of {@link DoubleTransform}, with its scalar twin.
 *
 * <p>A shape's columns are the radix, negated for an inverse pass. Its stride is the points in each
 * part of a block, its depth says where the signal lies, and its chunk is the signal's ld. A stride
 * or a chunk of 0 takes any.
 */
public final class DoublePassTiles extends DoubleKernelHandle<DoublePassTiles.Tile> {
  /** The pass reads and writes the points. */
  static final int IN_PLACE = 0;

  /** A forward pass reads a whole block of the signal, and an inverse pass writes one. */
  static final int WHOLE = 1;

  /**
   * A forward pass reads a first half that zeros follow, and an inverse pass writes a second half.
   */
  static final int HALF = 2;

  /**
   * The values that a block has in a table: −tan(φ/2) and sin φ for each of three angles. It is
   * padded to a power of two, without which JDK 17 keeps the range checks.
   */
  static final int TWIDDLES = 8;

  /** Up to this many points in a part, a pass has a tile of its own, with constant addresses. */
  private static final int SHORT_PART = 16;

  private static final Map<Shape, DoublePassTiles> KNOWN = new ConcurrentHashMap<>();

  /** One pass over blocks that follow each other. */
  interface Tile {
    /**
     * Takes blocks of w from {@code at} on.
     *
     * @param x the signal, whose vectors are ld apart; a pass in place ignores it
     * @param part the points in each quarter of a block, or in each half for radix 2
     * @param first the place of the first block in the table of twiddles
     */
    void pass(
        double[] x,
        int xAt,
        int ld,
        double[] w,
        int at,
        int blocks,
        int part,
        double[] twiddles,
        int first);
  }

  private double[] room = new double[0];
  private final boolean inverse;
  private final Tile twin = this::scalar;

  private DoublePassTiles(Shape shape) {
    super(Tile.class, code(shape), shape);
    inverse = shape.columns() < 0;
  }

  private static String code(Shape shape) {
    if (Math.abs(shape.columns()) == 2) {
      return "DoubleRadixTwoCode";
    }
    return shape.columns() > 0 ? "DoubleSplitCode" : "DoubleMergeCode";
  }

  private static DoublePassTiles of(Shape shape) {
    return KNOWN.computeIfAbsent(shape, DoublePassTiles::new);
  }

  /** Returns a pass in place, of radix ±2 or ±4. */
  static DoublePassTiles inPlace(int radix, int lanes, int part) {
    boolean own = Math.abs(radix) == 4 && part <= SHORT_PART;
    return of(new Shape(1, radix, lanes, own ? part : 0, IN_PLACE, 2 * lanes));
  }

  /**
   * Returns a pass of radix ±4 between a signal and the points, for one ld or for any if that is 0.
   */
  static DoublePassTiles outer(int radix, int lanes, int kind, int ld) {
    return of(new Shape(1, radix, lanes, 0, kind, ld));
  }

  /** Returns each pass that a transform of these lanes can take. */
  static List<DoubleKernelHandle<?>> all(int lanes) {
    List<DoubleKernelHandle<?>> tiles = new ArrayList<>();
    for (int sign : new int[] {1, -1}) {
      tiles.add(inPlace(2 * sign, lanes, 1));
      for (int part = 1; part <= 4 * SHORT_PART; part *= 4) {
        tiles.add(inPlace(4 * sign, lanes, part));
      }
      for (int ld : new int[] {0, lanes}) {
        tiles.add(outer(4 * sign, lanes, WHOLE, ld));
        tiles.add(outer(4 * sign, lanes, HALF, ld));
      }
    }
    return tiles;
  }

  @Override
  public Tile twin() {
    return twin;
  }

  @Override
  public void exercise(Tile either, int size, double[] in, double[] out) {
    int lanes = shape.lanes();
    // A tile with a constant part takes fewer steps if it is told to, as its twin does.
    int part = shape.stride() > 0 ? Math.min(shape.stride(), 1 + size) : 1 + size % 13;
    int blocks = shape.stride() == 1 ? 1 + size : shape.depth() == WHOLE ? 1 : 1 + size % 2;
    int values = 8 * lanes * blocks * Math.max(part, shape.stride());
    if (2 * values > out.length) {
      room = room.length < 2 * values ? new double[4 * values] : room;
      out = room;
    } else {
      System.arraycopy(in, 0, out, 0, values);
    }
    either.pass(out, values, lanes, out, 0, blocks, part, in, size % 4);
  }

  private void scalar(
      double[] x,
      int xAt,
      int ld,
      double[] w,
      int at,
      int blocks,
      int part,
      double[] twiddles,
      int first) {
    int lanes = shape.lanes();
    int radix = Math.abs(shape.columns());
    int q = shape.stride() > 0 ? shape.stride() : part;
    int values = radix * q * 2 * lanes;
    for (int b = 0; b < blocks; b++, at += values, xAt += 4 * q * ld) {
      int t = TWIDDLES * (first + b);
      if (shape.depth() != IN_PLACE && !inverse) {
        read(x, xAt, ld, w, at, 4 * q);
      }
      for (int point = at; point < at + part * 2 * lanes; point += 2 * lanes) {
        for (int i = point; i < point + lanes; i++) {
          if (radix == 2) {
            two(w, i, values / 2, twiddles, t);
          } else if (inverse && shape.depth() != IN_PLACE) {
            int j = xAt + (point - at) / (2 * lanes) * ld + i - point;
            merge(w, i, values / 4, twiddles, t, x, j, q * ld);
          } else if (inverse) {
            merge(w, i, values / 4, twiddles, t, w, i, values / 4);
          } else {
            split(w, i, values / 4, twiddles, t);
          }
        }
      }
    }
  }

  /** Copies a block of the signal to its points. */
  private void read(double[] x, int xAt, int ld, double[] w, int at, int points) {
    int lanes = shape.lanes();
    for (int k = 0; k < points; k++, xAt += ld, at += 2 * lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        w[at + lane] = x[xAt + lane];
        w[at + lanes + lane] = shape.depth() == HALF ? 0 : x[xAt + points * ld + lane];
      }
    }
  }

  private static void rotate(double[] w, int re, int im, double[] twiddles, int t) {
    var sheared = Scalar.mulAdd(twiddles[t], w[im], w[re]);
    var turned = Scalar.mulAdd(twiddles[t + 1], sheared, w[im]);
    w[re] = Scalar.mulAdd(twiddles[t], turned, sheared);
    w[im] = turned;
  }

  private void two(double[] w, int i, int half, double[] twiddles, int t) {
    int lanes = shape.lanes();
    if (!inverse) {
      rotate(w, i + half, i + half + lanes, twiddles, t);
    }
    for (int j = i; j <= i + lanes; j += lanes) {
      var low = w[j];
      w[j] = low + w[j + half];
      w[j + half] = low - w[j + half];
    }
    if (inverse) {
      rotate(w, i + half, i + half + lanes, twiddles, t);
    }
  }

  private void split(double[] w, int i, int quarter, double[] twiddles, int t) {
    int j = i + shape.lanes();
    for (int k = 1; k < 4; k++) {
      rotate(w, i + k * quarter, j + k * quarter, twiddles, t + 2 * k - 2);
    }
    var evenRe = w[i] + w[i + 2 * quarter];
    var restRe = w[i] - w[i + 2 * quarter];
    var evenIm = w[j] + w[j + 2 * quarter];
    var restIm = w[j] - w[j + 2 * quarter];
    var oddRe = w[i + quarter] + w[i + 3 * quarter];
    var turnRe = w[i + quarter] - w[i + 3 * quarter];
    var oddIm = w[j + quarter] + w[j + 3 * quarter];
    var turnIm = w[j + quarter] - w[j + 3 * quarter];
    w[i] = evenRe + oddRe;
    w[j] = evenIm + oddIm;
    w[i + quarter] = evenRe - oddRe;
    w[j + quarter] = evenIm - oddIm;
    w[i + 2 * quarter] = restRe - turnIm;
    w[j + 2 * quarter] = restIm + turnRe;
    w[i + 3 * quarter] = restRe + turnIm;
    w[j + 3 * quarter] = restIm - turnRe;
  }

  private void merge(
      double[] w, int i, int quarter, double[] twiddles, int t, double[] x, int to, int apart) {
    int j = i + shape.lanes();
    var evenRe = w[i] + w[i + quarter];
    var oddRe = w[i] - w[i + quarter];
    var evenIm = w[j] + w[j + quarter];
    var oddIm = w[j] - w[j + quarter];
    var restRe = w[i + 2 * quarter] + w[i + 3 * quarter];
    var turnIm = w[i + 3 * quarter] - w[i + 2 * quarter];
    var restIm = w[j + 2 * quarter] + w[j + 3 * quarter];
    var turnRe = w[j + 2 * quarter] - w[j + 3 * quarter];
    int imaginary =
        shape.depth() == IN_PLACE ? shape.lanes() : shape.depth() == HALF ? 0 : 4 * apart;
    // For a half, the imaginary part overwrites the real one.
    x[to] = evenRe + restRe;
    x[to + imaginary] = evenIm + restIm;
    putRotated(oddRe + turnRe, oddIm + turnIm, twiddles, t, x, to + apart, imaginary);
    putRotated(evenRe - restRe, evenIm - restIm, twiddles, t + 2, x, to + 2 * apart, imaginary);
    putRotated(oddRe - turnRe, oddIm - turnIm, twiddles, t + 4, x, to + 3 * apart, imaginary);
  }

  @SuppressWarnings("cast") // The float copy needs it.
  private static void putRotated(
      double re, double im, double[] twiddles, int t, double[] x, int to, int imaginary) {
    var sheared = Scalar.mulAdd(twiddles[t], (double) im, (double) re);
    var turned = Scalar.mulAdd(twiddles[t + 1], sheared, (double) im);
    x[to] = Scalar.mulAdd(twiddles[t], turned, sheared);
    x[to + imaginary] = turned;
  }
}
