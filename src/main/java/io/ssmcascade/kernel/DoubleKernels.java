package io.ssmcascade.kernel;

import io.ssmcascade.machine.InstructionSet;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Warmup;

/** The loops on plain arrays. Each runs on vectors once those are compiled, to the same bits. */
public final class DoubleKernels {
  /** False in this source, and true in the float copy that the build derives from it. */
  public static final boolean IS_FLOAT = Double.BYTES == 4;

  /** The elements in one vector. */
  public static final int LANES = Platform.lanes(Double.BYTES);

  /** Zeros for kernels to read while they warm up. They write to SINK. */
  static final double[] IDLE = new double[512 * Math.max(4, LANES)];

  static final double[] SINK = new double[IDLE.length];

  /** Values that one step of the search for a NaN covers. */
  private static final int SEARCH_STEP = 1024;

  private static final Warmup DOTS =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          laneSums(scalar, 2 * LANES * size, IDLE, 0, IDLE, 0, SINK);
        }
      };

  private static final Warmup REVERSAL =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          if (scalar) {
            reverseFrom(0, LANES * size, IDLE, 0, SINK, 0, IDLE[0]);
          } else {
            DoubleLoopsCode.reverse(LANES * size, IDLE, LANES * size, SINK, 0, IDLE[0]);
          }
        }
      };

  private static final Warmup SEARCH =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          int count = 2 * LANES * size;
          boolean finite =
              scalar
                  ? scalarPrefix(IDLE, 0, count) == count
                  : DoubleLoopsCode.allFinite(IDLE, 0, count);
          SINK[0] = finite ? 0 : 1;
        }
      };

  private static final Warmup SAMPLES =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          if (scalar) {
            scalarSample(IDLE, IDLE, size % LANES, SINK, LANES * (1 + size / 2));
          } else {
            DoubleLoopsCode.addSample(IDLE, IDLE, size % LANES, SINK, LANES * (1 + size / 2));
          }
        }
      };

  private static final Warmup SUMS =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          if (scalar) {
            addFrom(0, LANES * 4 * size, IDLE, 0, IDLE, SINK, 0);
          } else {
            DoubleLoopsCode.add(LANES * 4 * size, IDLE, 0, IDLE, SINK, 0);
          }
        }
      };

  /** The scalar twin is the caller's own loop, so there is only vector code to exercise. */
  private static final Warmup EXACT_SUMS =
      new Warmup() {
        @Override
        protected void exercise(boolean scalar, int size) {
          if (!scalar) {
            DoubleLoopsCode.addExactly(LANES * size, IDLE, IDLE, 0, 1, 0, SINK, SINK, 0);
          }
        }
      };

  private DoubleKernels() {}

  /**
   * y += (high + low)·x in twice the precision, for as many values as vectors can take now. Returns
   * how many those are; the caller takes the rest by the same steps.
   */
  public static int addExactly(
      int count,
      double[] xHigh,
      double[] xLow,
      int xAt,
      double high,
      double low,
      double[] yHigh,
      double[] yLow,
      int yAt) {
    if (count < 4 * LANES || !Platform.FMA || !EXACT_SUMS.isCompiled(16L * count)) {
      return 0;
    }
    int body = count & -LANES;
    DoubleLoopsCode.addExactly(body, xHigh, xLow, xAt, high, low, yHigh, yLow, yAt);
    return body;
  }

  /** y += factor[0]·x, for two ranges that do not overlap. */
  public static void add(int count, double[] x, int xAt, double[] factor, double[] y, int yAt) {
    int body = 0;
    if (count >= LANES && SUMS.isCompiled(count)) {
      body = count & -LANES;
      DoubleLoopsCode.add(body, x, xAt, factor, y, yAt);
    }
    addFrom(body, count, x, xAt, factor, y, yAt);
  }

  private static void addFrom(
      int from, int count, double[] x, int xAt, double[] factor, double[] y, int yAt) {
    for (int i = from; i < count; i++) {
      y[yAt + i] = Scalar.mulAdd(factor[0], x[xAt + i], y[yAt + i]);
    }
  }

  /**
   * Y = [Y +] A·X for a column-major A, where it lies. A matrix lower than a vector gets narrower
   * vectors, and the last vector overlaps its neighbour, so no load is masked.
   */
  public static void multiply(
      int rows,
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    if (rows < 2) {
      DoubleScalarTile.multiply(rows, depth, n, a, aAt, lda, x, xAt, ldx, y, yAt, ldy, add);
      return;
    }
    int lanes = Math.min(LANES, Integer.highestOneBit(rows));
    int shift = Integer.numberOfTrailingZeros(lanes);
    int most = InstructionSet.CURRENT.mostVectors();
    DoublePanel panel = DoubleScratch.get().panel.lying(a, aAt, lda);
    for (int row = 0; row < rows; ) {
      int left = (rows - row + lanes - 1) >> shift;
      // Overlapping vectors must share a tile, so none is left alone at the end.
      int vectors = left == most + 1 ? left - 2 : Math.min(left, most);
      DoubleDenseTiles tiles = DoubleDenseTiles.of(false, lanes, vectors);
      panel.place(rows, row, vectors, lanes);
      if (n == 1) {
        tiles.column(panel, 0, depth, x, xAt, y, yAt, add);
      } else {
        tiles.multiply(panel, depth, n, x, xAt, ldx, y, yAt, ldy, add);
      }
      row += vectors * lanes;
    }
    panel.release();
  }

  /** Y = [Y +] Aᵀ·X, by a dot product of each of A's {@code rows} columns with each of X's. */
  public static void multiplyTransposed(
      int rows,
      int depth,
      int n,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      boolean add) {
    int body = depth - depth % (2 * LANES);
    boolean scalar = body == 0 || !DOTS.isCompiled((long) body * rows * n);
    // reduceLanes adds in no fixed order, so the lanes go through memory.
    double[] lanes = body == 0 ? IDLE : DoubleScratch.get().lanes;
    for (int j = 0; j < n; j++, xAt += ldx, yAt += ldy) {
      for (int i = 0; i < rows; i++) {
        var sum = add ? y[yAt + i] : 0;
        if (body > 0) {
          laneSums(scalar, body, a, aAt + i * lda, x, xAt, lanes);
          for (int lane = 0; lane < LANES; lane++) {
            sum += lanes[lane];
          }
        }
        for (int k = body; k < depth; k++) {
          sum = Scalar.mulAdd(a[aAt + i * lda + k], x[xAt + k], sum);
        }
        y[yAt + i] = sum;
      }
    }
  }

  private static void laneSums(
      boolean scalar, int depth, double[] a, int aAt, double[] x, int xAt, double[] lanes) {
    if (!scalar) {
      DoubleLoopsCode.laneSums(depth, a, aAt, x, xAt, lanes);
      return;
    }
    for (int lane = 0; lane < LANES; lane++) {
      var even = IDLE[0];
      var odd = even;
      for (int k = lane; k < depth; k += 2 * LANES) {
        even = Scalar.mulAdd(a[aAt + k], x[xAt + k], even);
        odd = Scalar.mulAdd(a[aAt + k + LANES], x[xAt + k + LANES], odd);
      }
      lanes[lane] = even + odd;
    }
  }

  /**
   * Copies values in reverse order, and adds an offset to each. The two ranges must not overlap.
   */
  public static void reverse(int count, double[] x, int xAt, double[] y, int yAt, double offset) {
    int body = 0;
    if (LANES > 2 && Platform.SHUFFLES && count >= LANES && REVERSAL.isCompiled(count)) {
      body = count & -LANES;
      DoubleLoopsCode.reverse(body, x, xAt + count, y, yAt, offset);
    }
    reverseFrom(body, count, x, xAt, y, yAt, offset);
  }

  @SuppressWarnings("cast") // The float copy needs it.
  private static void reverseFrom(
      int from, int count, double[] x, int xAt, double[] y, int yAt, double offset) {
    var added = (double) offset;
    for (int i = from; i < count; i++) {
      y[yAt + i] = x[xAt + count - 1 - i] + added;
    }
  }

  /** Returns how many of the {@code count} values from {@code at} precede a NaN or an infinity. */
  public static int finitePrefix(double[] x, int at, int count) {
    int i = 0;
    if (count >= 4 * LANES && SEARCH.isCompiled(count)) {
      int body = count - count % (2 * LANES);
      while (i < body && DoubleLoopsCode.allFinite(x, at + i, Math.min(SEARCH_STEP, body - i))) {
        i = Math.min(body, i + SEARCH_STEP);
      }
    }
    return i + scalarPrefix(x, at + i, count - i);
  }

  private static int scalarPrefix(double[] x, int at, int count) {
    int i = 0;
    while (i < count && Double.isFinite(x[at + i])) {
      i++;
    }
    return i;
  }

  /**
   * Adds one sample's terms to a convolution: y[i] += taps[LANES + i − at] · sample, as one step of
   * each chain. The taps start with a vector of zeros, and the rows before {@code at} may be
   * spoilt.
   */
  public static void addSample(double[] taps, double[] samples, int at, double[] y) {
    if (y.length >= LANES && SAMPLES.isCompiled(y.length)) {
      DoubleLoopsCode.addSample(taps, samples, at, y, y.length);
    } else {
      scalarSample(taps, samples, at, y, y.length);
    }
  }

  private static void scalarSample(double[] taps, double[] samples, int at, double[] y, int size) {
    for (int i = at; i < size; i++) {
      y[i] = Scalar.mulAdd(taps[LANES + i - at], samples[at], y[i]);
    }
  }
}
