package io.ssmcascade.kernel;

import static io.ssmcascade.kernel.DoubleSpecies.EXACT;
import static io.ssmcascade.kernel.DoubleSpecies.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;

/** The inner loops on the Vector API. Each reads as a body of whole vectors, then a scalar tail. */
final class DoubleVectorKernels extends DoubleKernels {
  /**
   * The widest tile of each height. C2 may do all of a step's loads and broadcasts first, so on 16
   * registers they must fit beside the sums.
   */
  private static final DoubleTile[] WIDE =
      Platform.MANY_REGISTERS
          ? new DoubleTile[] {
            new DoubleTile1x6(), new DoubleTile2x6(), new DoubleTile3x6(), new DoubleTile4x6()
          }
          : new DoubleTile[] {new DoubleTile1x6(), new DoubleTile2x4(), new DoubleTile3x3()};

  private static final int[] WIDTHS = Arrays.stream(WIDE).mapToInt(DoubleTile::width).toArray();

  private static final DoubleTile[] TWO = {
    new DoubleTile1x2(), new DoubleTile2x2(), new DoubleTile3x2(), new DoubleTile4x2()
  };
  private static final DoubleTile[] ONE = {
    new DoubleTile1x1(), new DoubleTile2x1(), new DoubleTile3x1(), new DoubleTile4x1()
  };
  private static final DoubleTile SQUARE = new DoubleTile1x12();
  private static final VectorShuffle<Double> SWAP = VectorShuffle.fromOp(SPECIES, i -> i ^ 1);

  /** Values that one step of the search for a NaN covers. */
  private static final int SEARCH_STEP = 1024;

  static DoubleKernels create() {
    return new DoubleVectorKernels();
  }

  @Override
  void panel(
      int vectors,
      int depth,
      int n,
      double[] a,
      int aAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      int last,
      boolean add) {
    if (Platform.MANY_REGISTERS
        && n >= 12
        && vectors == 1
        && depth == LANES
        && ldx == LANES
        && ldy == LANES) {
      int twelve = n - n % 12;
      SQUARE.multiply(depth, twelve, a, aAt, x, xAt, ldx, y, yAt, ldy, last, add);
      n -= twelve;
      xAt += twelve * ldx;
      yAt += twelve * ldy;
    }
    // One or two columns fit no wide tile, and are spared the division.
    int wide = n <= 2 ? 0 : n - n % WIDTHS[vectors - 1];
    int two = n - (n - wide) % 2;
    if (wide > 0) {
      WIDE[vectors - 1].multiply(depth, wide, a, aAt, x, xAt, ldx, y, yAt, ldy, last, add);
    }
    if (two > wide) {
      TWO[vectors - 1].multiply(
          depth, two - wide, a, aAt, x, xAt + wide * ldx, ldx, y, yAt + wide * ldy, ldy, last, add);
    }
    if (n > two) {
      ONE[vectors - 1].multiply(
          depth, 1, a, aAt, x, xAt + two * ldx, ldx, y, yAt + two * ldy, ldy, last, add);
    }
  }

  @Override
  void dots(
      int depth,
      int n,
      double[] a,
      int aAt,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy) {
    int body = depth - depth % (2 * LANES);
    if (body > 0) {
      // reduceLanes adds in no fixed order, so the lanes go through memory.
      double[] lanes = DoubleScratch.get().lanes;
      for (int j = 0; j < n; j++) {
        laneSums(body, a, aAt, x, xAt + j * ldx, lanes);
        var sum = y[yAt + j * ldy];
        for (int i = 0; i < LANES; i++) {
          sum += lanes[i];
        }
        y[yAt + j * ldy] = sum;
      }
    }
    super.dots(depth - body, n, a, aAt + body, x, xAt + body, ldx, y, yAt, ldy);
  }

  private static void laneSums(
      int depth, double[] a, int aAt, double[] x, int xAt, double[] lanes) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    for (int k = 0; k < depth; k += 2 * LANES) {
      DoubleVector a0 = EXACT.cast(DoubleVector.fromArray(SPECIES, a, aAt + k));
      DoubleVector a1 = EXACT.cast(DoubleVector.fromArray(SPECIES, a, aAt + k + LANES));
      DoubleVector x0 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + k));
      DoubleVector x1 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + k + LANES));
      s0 = Platform.FMA ? a0.fma(x0, EXACT.cast(s0)) : EXACT.cast(a0.mul(x0)).add(EXACT.cast(s0));
      s1 = Platform.FMA ? a1.fma(x1, EXACT.cast(s1)) : EXACT.cast(a1.mul(x1)).add(EXACT.cast(s1));
    }
    EXACT.cast(EXACT.cast(s0).add(EXACT.cast(s1))).intoArray(lanes, 0);
  }

  @Override
  public void band(
      int m, int lower, int upper, double[] a, double[] x, int xAt, double[] y, int yAt) {
    int width = lower + upper + 1;
    int inside = Math.max(0, m - lower - upper);
    int end = lower + inside - inside % LANES;
    bandRows(0, lower, m, lower, upper, a, x, xAt, y, yAt);
    for (int d = 0; d < width; ) {
      if (width - d >= 3) {
        threeDiagonals(end - lower, a, d * m + lower, m, x, xAt + d, y, yAt + lower);
        d += 3;
      } else {
        oneDiagonal(end - lower, a, d * m + lower, x, xAt + d, y, yAt + lower);
        d++;
      }
    }
    bandRows(end, m, m, lower, upper, a, x, xAt, y, yAt);
  }

  private static void threeDiagonals(
      int count, double[] a, int aAt, int lda, double[] x, int xAt, double[] y, int yAt) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector a0 = EXACT.cast(DoubleVector.fromArray(SPECIES, a, aAt + i));
      DoubleVector a1 = EXACT.cast(DoubleVector.fromArray(SPECIES, a, aAt + lda + i));
      DoubleVector a2 = EXACT.cast(DoubleVector.fromArray(SPECIES, a, aAt + 2 * lda + i));
      DoubleVector x0 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + i));
      DoubleVector x1 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + 1 + i));
      DoubleVector x2 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + 2 + i));
      DoubleVector sum = DoubleVector.fromArray(SPECIES, y, yAt + i);
      sum =
          Platform.FMA ? a0.fma(x0, EXACT.cast(sum)) : EXACT.cast(a0.mul(x0)).add(EXACT.cast(sum));
      sum =
          Platform.FMA ? a1.fma(x1, EXACT.cast(sum)) : EXACT.cast(a1.mul(x1)).add(EXACT.cast(sum));
      sum =
          Platform.FMA ? a2.fma(x2, EXACT.cast(sum)) : EXACT.cast(a2.mul(x2)).add(EXACT.cast(sum));
      EXACT.cast(sum).intoArray(y, yAt + i);
    }
  }

  private static void oneDiagonal(
      int count, double[] a, int aAt, double[] x, int xAt, double[] y, int yAt) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector left = EXACT.cast(DoubleVector.fromArray(SPECIES, a, aAt + i));
      DoubleVector right = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + i));
      DoubleVector sum = DoubleVector.fromArray(SPECIES, y, yAt + i);
      sum =
          Platform.FMA
              ? left.fma(right, EXACT.cast(sum))
              : EXACT.cast(left.mul(right)).add(EXACT.cast(sum));
      EXACT.cast(sum).intoArray(y, yAt + i);
    }
  }

  @Override
  public void pairs(int m, double[] a, double[] x, int xAt, double[] y, int yAt) {
    int body = m - m % LANES;
    for (int i = 0; i < body; i += LANES) {
      DoubleVector own = EXACT.cast(DoubleVector.fromArray(SPECIES, x, xAt + i));
      // On x86, C2 has no shuffle of two lanes.
      DoubleVector partner =
          LANES > 2
              ? own.rearrange(SWAP)
              : EXACT.cast(DoubleVector.broadcast(SPECIES, x[xAt + i + 1])).withLane(1, x[xAt + i]);
      DoubleVector on = EXACT.cast(DoubleVector.fromArray(SPECIES, a, i));
      DoubleVector off = EXACT.cast(DoubleVector.fromArray(SPECIES, a, m + i));
      DoubleVector sum = DoubleVector.fromArray(SPECIES, y, yAt + i);
      sum =
          Platform.FMA
              ? on.fma(own, EXACT.cast(sum))
              : EXACT.cast(on.mul(own)).add(EXACT.cast(sum));
      sum =
          Platform.FMA
              ? off.fma(EXACT.cast(partner), EXACT.cast(sum))
              : EXACT.cast(off.mul(EXACT.cast(partner))).add(EXACT.cast(sum));
      EXACT.cast(sum).intoArray(y, yAt + i);
    }
    pairRows(body, m, a, x, xAt, y, yAt);
  }

  @Override
  public int finitePrefix(double[] x, int at, int count) {
    int body = count - count % (2 * LANES);
    int i = 0;
    while (i < body) {
      int step = Math.min(SEARCH_STEP, body - i);
      if (!allFinite(x, at + i, step)) {
        break;
      }
      i += step;
    }
    return i + super.finitePrefix(x, at + i, count - i);
  }

  /** v − v is 0 for a finite v and NaN otherwise, so the order of this sum does not matter. */
  private static boolean allFinite(double[] x, int at, int count) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = 0; i < count; i += 2 * LANES) {
      DoubleVector v0 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, at + i));
      DoubleVector v1 = EXACT.cast(DoubleVector.fromArray(SPECIES, x, at + i + LANES));
      DoubleVector both = EXACT.cast(v0.sub(v0)).add(EXACT.cast(v1.sub(v1)));
      sum = EXACT.cast(both).add(EXACT.cast(sum));
    }
    return EXACT.cast(sum).reduceLanes(VectorOperators.ADD) == 0;
  }
}
