package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Fourier transform that turns products of real polynomials modulo z^(2n) + 1 into n complex
 * products. Such a polynomial is a complex one modulo zⁿ − i, whose real parts are its first n
 * coefficients and whose imaginary parts are the rest. A pass splits each modulus z^(4q) − w⁴ into
 * the four z^q − w·i^k, so a block has one twiddle factor and nothing is reordered. The last splits
 * are in halves, between the lanes of one vector.
 *
 * <p>A transform lies in an array as its real parts, a gap, its imaginary parts and another gap.
 * The inverse gives n times the polynomial.
 */
public final class DoubleFourierTiles {
  /** A cache line, so that rows a power of two long do not share their sets of the cache. */
  public static final int GAP = 64 / Double.BYTES;

  private static final int LANES = DoubleKernels.LANES;
  private static final int STAGES = Integer.numberOfTrailingZeros(LANES);

  /** On x86, C2 has no shuffle of two lanes. */
  private static final boolean SHUFFLES = Platform.SHUFFLES && LANES > 2;

  /** One pass over transforms that follow each other. */
  interface Tile {
    void pass(double[] x, int at, int count, int size, double[] w);
  }

  /**
   * Forwards and backwards, and for the passes across vectors by their parts' size, from one vector
   * on.
   */
  private static final Handle[] ACROSS =
      IntStream.range(0, 16)
          .mapToObj(i -> new Handle(4, LANES << (i / 2 * 2), i % 2))
          .toArray(Handle[]::new);

  private static final Handle[] WITHIN = {new Handle(1, 0, 0), new Handle(1, 0, 1)};

  private final int size;

  /** For each pass across vectors: w, w² and w³ of each block. */
  private final double[][] across;

  /**
   * The signs of each split within a vector, and then for each vector the factors of each split.
   */
  private final double[] within;

  /** Makes the transform of this many complex values, which is a vector times a power of 4. */
  public DoubleFourierTiles(int size) {
    this.size = size;
    across = new double[Integer.numberOfTrailingZeros(size / LANES) / 2][];
    within = new double[STAGES * (LANES + 2 * size)];
    // A modulus is a root of unity, kept as its number of turns times 4·size.
    long[] turns = {size};
    for (int pass = 0; pass < across.length; pass++) {
      across[pass] = new double[6 * turns.length];
      for (int i = 0; i < 3 * turns.length; i++) {
        root(turns[i / 3] / 4 * (i % 3 + 1), across[pass], 2 * i, 1);
      }
      turns = split(turns, 4);
    }
    for (int log = STAGES - 1; log >= 0; log--) {
      for (int i = 0; i < size; i++) {
        boolean upper = (i >> log & 1) == 1;
        within[log * LANES + i % LANES] = upper ? -1 : 1;
        root(
            upper ? turns[i >> (log + 1)] / 2 : 0,
            within,
            (STAGES + 2 * log) * LANES + (i & -LANES) * 2 * STAGES + i % LANES,
            LANES);
      }
      turns = split(turns, 2);
    }
  }

  private long[] split(long[] turns, int parts) {
    long[] roots = new long[parts * turns.length];
    Arrays.setAll(roots, i -> turns[i / parts] / parts + 4L * size / parts * (i % parts));
    return roots;
  }

  /**
   * Whole quarter turns are taken out first, so that the angle's rounding is that of a small one.
   */
  @SuppressWarnings("cast") // The twin needs it.
  private void root(long turns, double[] w, int at, int apart) {
    long quarters = turns / size % 4;
    double angle = Math.PI / 2 * (double) (turns % size) / size;
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    w[at] = (double) (quarters == 0 ? cos : quarters == 1 ? -sin : quarters == 2 ? -cos : sin);
    w[at + apart] =
        (double) (quarters == 0 ? sin : quarters == 1 ? cos : quarters == 2 ? -sin : -cos);
  }

  static List<DoubleKernelHandle<?>> inUse() {
    return Stream.concat(Stream.of(ACROSS).limit(4), Stream.of(WITHIN).filter(slot -> SHUFFLES))
        .<DoubleKernelHandle<?>>map(slot -> slot)
        .toList();
  }

  /** Returns the distance between two transforms. */
  public int stride() {
    return 2 * (size + GAP);
  }

  /** Transforms some polynomials in place. */
  public void forwards(double[] x, int at, int count) {
    for (int pass = 0; pass < across.length; pass++) {
      ACROSS[2 * (across.length - 1 - pass)]
          .forWork(8L * count * size)
          .pass(x, at, count, size, across[pass]);
    }
    (SHUFFLES ? WITHIN[0].forWork(8L * count * size) : WITHIN[0]).pass(x, at, count, size, within);
  }

  /** Undoes {@link #forwards}, but for a factor. */
  public void backwards(double[] x, int at, int count) {
    (SHUFFLES ? WITHIN[1].forWork(8L * count * size) : WITHIN[1]).pass(x, at, count, size, within);
    for (int pass = across.length - 1; pass >= 0; pass--) {
      ACROSS[2 * (across.length - 1 - pass) + 1]
          .forWork(8L * count * size)
          .pass(x, at, count, size, across[pass]);
    }
  }

  /** The twin takes the same steps one at a time, and so rounds alike. */
  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    /** Room for the exercises of a size that the idle arrays cannot hold. */
    private double[] room = new double[0];

    Handle(int parts, int quarter, int inverse) {
      super(Tile.class, "DoubleFourierCode", new Shape(1, parts, LANES, quarter, inverse));
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      // A size below the tile's own takes only the first vectors of each part.
      int length = LANES * (size % 8 == 0 || shape.stride() == 4 * LANES ? 16 : 4);
      int count = 1 + size % 3;
      int needed = 2 * count * (length + GAP) + 4 * shape.stride();
      if (needed > out.length) {
        room = room.length < needed ? new double[2 * needed] : room;
        out = room;
      } else {
        System.arraycopy(in, 0, out, 0, needed);
      }
      either.pass(out, 0, count, length, in);
    }

    @Override
    public void pass(double[] x, int at, int count, int size, double[] w) {
      int q = shape.stride();
      int im = size + GAP;
      boolean inverse = shape.depth() == 1;
      for (int each = 0; each < count; each++, at += 2 * im) {
        for (int n = 0; shape.columns() == 1 && n < STAGES; n++) {
          halve(x, at, size, inverse ? n : STAGES - 1 - n, w, inverse);
        }
        for (int block = 0; shape.columns() == 4 && 4 * q * block < size; block++) {
          for (int i = at + 4 * q * block, end = i + q; i < end; i++) {
            for (int k = 1; !inverse && k < 4; k++) {
              turn(x, i + k * q, im, w, 6 * block + 2 * k - 2, 1, false);
            }
            mix(x, i, q, im, inverse);
            for (int k = 1; inverse && k < 4; k++) {
              turn(x, i + k * q, im, w, 6 * block + 2 * k - 2, 1, true);
            }
          }
        }
      }
    }

    /** Multiplies a value by a factor, or by its conjugate. */
    private static void turn(
        double[] x, int i, int im, double[] w, int at, int apart, boolean back) {
      var c = w[at];
      var s = w[at + apart];
      var re = x[i];
      var other = x[i + im];
      x[i] = back ? Scalar.mulAdd(s, other, c * re) : c * re - s * other;
      x[i + im] = back ? c * other - s * re : Scalar.mulAdd(s, re, c * other);
    }

    /** The transform of four values. */
    private static void mix(double[] x, int i, int q, int im, boolean back) {
      var evenRe = x[i] + x[i + 2 * q];
      var evenIm = x[i + im] + x[i + 2 * q + im];
      var restRe = x[i] - x[i + 2 * q];
      var restIm = x[i + im] - x[i + 2 * q + im];
      var oddRe = x[i + q] + x[i + 3 * q];
      var oddIm = x[i + q + im] + x[i + 3 * q + im];
      var turnRe = x[i + q] - x[i + 3 * q];
      var turnIm = x[i + q + im] - x[i + 3 * q + im];
      int left = i + (back ? 3 : 1) * q;
      int right = i + (back ? 1 : 3) * q;
      x[i] = evenRe + oddRe;
      x[i + im] = evenIm + oddIm;
      x[i + 2 * q] = evenRe - oddRe;
      x[i + 2 * q + im] = evenIm - oddIm;
      x[left] = restRe - turnIm;
      x[left + im] = restIm + turnRe;
      x[right] = restRe + turnIm;
      x[right + im] = restIm - turnRe;
    }

    private static void halve(double[] x, int at, int size, int log, double[] w, boolean back) {
      int im = size + GAP;
      int apart = 1 << log;
      for (int i = 0; i < size; i = (i + apart + 1) & ~apart) {
        int lane = i & (LANES - 1);
        int factor = (STAGES + 2 * log) * LANES + (i - lane) * 2 * STAGES + lane;
        if (!back) {
          turn(x, at + i, im, w, factor, LANES, false);
          turn(x, at + i + apart, im, w, factor + apart, LANES, false);
        }
        for (int low = at + i; low <= at + i + im; low += im) {
          var first = x[low];
          x[low] = Scalar.mulAdd(w[log * LANES + lane], first, x[low + apart]);
          x[low + apart] = Scalar.mulAdd(w[log * LANES + lane + apart], x[low + apart], first);
        }
        if (back) {
          turn(x, at + i, im, w, factor, LANES, true);
          turn(x, at + i + apart, im, w, factor + apart, LANES, true);
        }
      }
    }
  }
}
