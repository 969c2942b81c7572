package io.ssmcascade.bench.contest;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.peer.DoubleProductPeers;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.DoublePowers;
import io.ssmcascade.operator.DoubleProducts;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The products, the forms and the passes. */
final class DoubleKernelContests {
  private static final int MANY = 4096;
  private static final int FORM_COLUMNS = 64;
  private static final double FORM_TOLERANCE = 1e-8;

  /** Sums of up to 4,096 terms in two orders differ by about √4096 units in the last place. */
  private static final double ROUNDING = 64 * Math.ulp((double) 1);

  private DoubleKernelContests() {}

  static void addTo(Catalog.Shelf shelf) {
    shelf.add("peak", 0, DoubleMachine::peak);
    for (int kilobytes : new int[] {16, 256, 8192, 524_288}) {
      shelf.add("read", kilobytes, () -> DoubleMachine.bandwidth(kilobytes));
    }
    for (int m : new int[] {4, 8, 16, 20, 32, 50, 64, 75, 100, 128, 192, 256, 512, 1024}) {
      shelf.add("dense", m, () -> dense(m, MANY));
    }
    for (int m : new int[] {64, 100, 256}) {
      shelf.add("column", m, () -> dense(m, 1));
    }
    for (int half : new int[] {1, 4, 16}) {
      shelf.add("band", half, () -> band(half));
    }
    shelf.add("bands", 4, () -> bands(4));
    shelf.add("bands", 16, () -> bands(16));
    shelf.add("unpacked", 100, () -> unpacked(100));
    shelf.add("tile", 96, () -> tile(96));
    for (int length : new int[] {1 << 12, 1 << 16, 1 << 20}) {
      shelf.add("passes", length, () -> passes(length));
    }
    forms(shelf, Form.DIAGONAL, Workload::rotations);
    forms(shelf, Form.DPLR, Workload::diagonalPlusRankOne);
    forms(shelf, Form.PLR, m -> Workload.hippo(m, 5e-4).a());
    forms(shelf, Form.WAVELET, Workload::diffusion);
    forms(shelf, Form.MULTIWAVELET, Workload::diffusion);
  }

  private static Contender product(DoubleOperator a, double[] x) {
    int n = x.length / a.columns();
    double[] y = new double[a.rows() * n];
    return Contender.of(
        () -> Arrays.fill(y, 0),
        () -> a.multiplyAdd(x, 0, a.columns(), y, 0, a.rows(), n),
        DoubleNative.answer(y));
  }

  /** The least traffic is A and X in, and Y in and out. */
  private static Contest contest(Matrix a, long entries, double[] x) {
    double n = (double) x.length / a.columns();
    return new Contest(
        product(DoubleOperator.of(a), x),
        new Contest.Work(
            2 * entries * n, Double.BYTES * (entries + x.length + 2 * n * a.rows()), 0),
        ROUNDING);
  }

  private static Contest dense(int m, int n) {
    Matrix a = Workload.noise(m, m);
    double[] x = DoubleNoise.of(m * n);
    Contest contest = contest(a, (long) m * m, x);
    return (n == 1 || m > 100
            ? contest
            : contest.against("libxsmm", () -> DoubleProductPeers.xsmm(a, x)))
        .against("OpenBLAS", () -> DoubleProductPeers.openBlas(a, x))
        .against("VectorBLAS", () -> DoubleProductPeers.netlib(a, x))
        .against("EJML", () -> DoubleProductPeers.ejml(a, x));
  }

  private static Contest band(int half) {
    int m = 1024;
    Matrix a = Matrix.banded(m, m, half, half, (i, j) -> Math.cos(i + 3 * j));
    double[] x = DoubleNoise.of(m);
    return contest(a, (2L * half + 1) * m - half * (half + 1L), x)
        .against("OpenBLAS", () -> DoubleProductPeers.gbmv(a, x));
  }

  /** X and Y take 256 KB each, and so stay in L2. */
  private static Contest bands(int half) {
    int m = 1024;
    Matrix a = Matrix.banded(m, m, half, half, (i, j) -> Math.cos(i + 3 * j));
    return contest(
        a, (2L * half + 1) * m - half * (half + 1L), DoubleNoise.of((256 << 10) / Double.BYTES));
  }

  private static Contest unpacked(int m) {
    Matrix matrix = Workload.noise(m, m);
    double[] a = DoubleNative.columns(matrix);
    double[] x = DoubleNoise.of(m);
    double[] y = new double[m];
    Runnable job = () -> DoubleProducts.multiplyAdd(m, m, a, 0, m, x, 0, m, y, 0, m, 1);
    // Now, so that a jar without this class is found out before anything is timed.
    job.run();
    return new Contest(
            Contender.of(() -> Arrays.fill(y, 0), job, DoubleNative.answer(y)),
            new Contest.Work(2.0 * m * m, Double.BYTES * (m + 3.0) * m, 0),
            ROUNDING)
        .against("OpenBLAS", () -> DoubleProductPeers.openBlas(matrix, x));
  }

  private static Contest tile(int depth) {
    Matrix a = Workload.noise(256 / Double.BYTES, depth);
    double[] x = DoubleNoise.of(depth * 576);
    return contest(a, (long) a.rows() * depth, x)
        .against("C intrinsics", () -> DoubleProductPeers.tile(a, x));
  }

  private static Contest passes(int length) {
    Matrix a = Workload.paper().system().a();
    int stages = Math.min(15, Integer.numberOfTrailingZeros(length));
    DoublePowers powers = DoublePowers.of(a, stages);
    double[] input = DoubleNoise.of(a.rows() * length);
    double[] v = new double[input.length];
    Runnable job =
        () -> {
          System.arraycopy(input, 0, v, 0, v.length);
          powers.passes(v, 0, a.rows(), length);
        };
    return new Contest(
            Contender.of(job, DoubleNative.answer(v)), Contest.Work.samples(length), ROUNDING)
        .against("OpenBLAS", () -> DoubleProductPeers.passes(a.powers(stages), input));
  }

  private static void forms(Catalog.Shelf shelf, Form form, IntFunction<Matrix> matrix) {
    for (int m : new int[] {64, 128, 256, 1024, 4096}) {
      shelf.add(
          form.name().toLowerCase(Locale.ROOT),
          m,
          () -> {
            Matrix a = matrix.apply(m);
            double[] x = DoubleNoise.of(m * FORM_COLUMNS);
            Contest contest =
                new Contest(
                        inForm(a, form, x),
                        Contest.Work.samples(FORM_COLUMNS),
                        FORM_TOLERANCE * Math.sqrt(m) + ROUNDING)
                    .against("dense", () -> inForm(a, Form.DENSE, x));
            return m < 4096 || form == Form.DIAGONAL
                ? contest
                : contest.against(
                    "m = 1024, six times",
                    () -> {
                      Runnable small =
                          inForm(matrix.apply(1024), form, DoubleNoise.of(1024 * FORM_COLUMNS))
                              .job();
                      return Contender.unchecked(
                          () -> IntStream.range(0, 6).forEach(i -> small.run()));
                    });
          });
    }
  }

  private static Contender inForm(Matrix a, Form form, double[] x) {
    DoubleOperator operator = DoubleOperator.of(a, form, FORM_TOLERANCE);
    return product(operator, x).noting(operator.bytes() + " bytes");
  }
}
