package io.ssmcascade.bench.contest;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.micro.DoublePassesBenchmark;
import io.ssmcascade.bench.micro.DoubleProduct;
import io.ssmcascade.bench.peer.DoubleLoopPeers;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.peer.DoubleProductPeers;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.DoubleOperator;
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

  static void addTo(Shelf shelf) {
    shelf.sized(
        "dense",
        new Shelf.Sizes(
            "m", 1, 4096, 4, 8, 12, 16, 20, 32, 50, 64, 75, 100, 128, 192, 256, 512, 1024),
        m -> dense(m, MANY));
    shelf.sized("column", new Shelf.Sizes("m", 1, 4096, 64, 100, 256), m -> dense(m, 1));
    Shelf.Sizes halves = new Shelf.Sizes("half-bandwidth", 1, 64, 1, 4, 16);
    shelf.sized("band", halves, half -> band(half, 1));
    shelf.sized("bands", halves, half -> band(half, 32));
    shelf.sized("unpacked", new Shelf.Sizes("m", 1, 4096, 100), DoubleKernelContests::unpacked);
    shelf.sized("tile", new Shelf.Sizes("depth", 1, 4096, 96), DoubleKernelContests::tile);
    shelf.sized(
        "pass",
        new Shelf.Sizes("m", 1, 256, 1, 2, 3, 4, 8, 16, 32, 100),
        DoubleKernelContests::pass);
    shelf.sized(
        "passes",
        new Shelf.Sizes("columns", 2, 1 << 20, 1 << 12, 1 << 16, 1 << 20),
        DoubleKernelContests::paperPasses);
    forms(shelf, Form.DIAGONAL, Workload::rotations);
    forms(shelf, Form.DPLR, Workload::diagonalPlusRankOne);
    forms(shelf, Form.PLR, m -> Workload.hippo(m, 5e-4).a());
    forms(shelf, Form.WAVELET, Workload::diffusion);
    forms(shelf, Form.MULTIWAVELET, Workload::diffusion);
  }

  private static Contender product(DoubleProduct job) {
    return Contender.of(() -> Arrays.fill(job.y, 0), job::product, DoubleNative.answer(job.y));
  }

  /** The least traffic is A and X in, and Y in and out. */
  private static Contest contest(DoubleProduct job, long entries) {
    return new Contest(
        product(job),
        new Contest.Work(
            2.0 * entries * job.x.length / job.a.columns(),
            Double.BYTES * (entries + job.x.length + 2.0 * job.y.length),
            0),
        ROUNDING);
  }

  private static Contest dense(int m, int n) {
    Matrix a = Workload.noise(m, m);
    DoubleProduct job = new DoubleProduct().use(DoubleOperator.of(a), n);
    double[] x = job.x;
    Contest contest = contest(job, (long) m * m);
    return (n == 1 || m > 100
            ? contest
            : contest.against("libxsmm", () -> DoubleProductPeers.xsmm(a, x)))
        .against("OpenBLAS", () -> DoubleProductPeers.openBlas(a, x))
        .against("VectorBLAS", () -> DoubleProductPeers.netlib(a, x))
        .against("EJML", () -> DoubleProductPeers.ejml(a, x));
  }

  private static Contest band(int half, int n) {
    int m = 1024;
    Matrix a = Workload.band(m, half);
    DoubleProduct job = new DoubleProduct().use(DoubleOperator.of(a), n);
    Contest contest = contest(job, (2L * half + 1) * m - half * (half + 1L));
    if (n == 1) {
      return contest.against("OpenBLAS", () -> DoubleProductPeers.gbmv(a, job.x));
    }
    return contest.against("loop in C", () -> DoubleProductPeers.band(a, job.x));
  }

  private static Contest unpacked(int m) {
    Matrix matrix = Workload.noise(m, m);
    double[] a = DoubleNative.columns(matrix);
    double[] x = DoubleNoise.of(m);
    double[] y = new double[m];
    Runnable job = () -> DoubleProducts.multiplyAdd(m, m, a, 0, m, x, 0, m, y, 0, m, 1);
    return new Contest(
            Contender.of(() -> Arrays.fill(y, 0), job, DoubleNative.answer(y)),
            new Contest.Work(2.0 * m * m, Double.BYTES * (m + 3.0) * m, 0),
            ROUNDING)
        .against("OpenBLAS", () -> DoubleProductPeers.openBlas(matrix, x));
  }

  private static Contest tile(int depth) {
    Matrix a = Workload.noise(256 / Double.BYTES, depth);
    DoubleProduct job = new DoubleProduct().use(DoubleOperator.of(a), 576);
    return contest(job, (long) a.rows() * depth)
        .against("C intrinsics", () -> DoubleProductPeers.tile(a, job.x));
  }

  private static Contender passes(DoublePassesBenchmark job) {
    return Contender.of(job.refill::restart, job::passes, DoubleNative.answer(job.v));
  }

  /** Eight passes on 65,536 values. */
  private static Contest pass(int m) {
    Matrix a = Workload.nearlyOrthogonal(m);
    int stages = 8;
    int length = (1 << 16) / m;
    DoublePassesBenchmark job = new DoublePassesBenchmark().use(a, stages, length);
    double columns = stages * length - (1 << stages) + 1;
    double[] y = new double[job.input.length];
    Runnable products =
        () -> {
          for (int stage = 0; stage < stages; stage++) {
            job.powers.get(stage).multiplyAdd(job.input, 0, m, y, 0, m, length - (1 << stage));
          }
        };
    return new Contest(
            passes(job),
            new Contest.Work(2 * columns * m * m, Double.BYTES * 2.0 * y.length, 0),
            ROUNDING)
        .against("our product", () -> Contender.unchecked(products))
        .against("naive loop", () -> DoubleLoopPeers.passes(a.powers(stages), job.input))
        .against("OpenBLAS", () -> DoubleProductPeers.passes(a.powers(stages), job.input));
  }

  private static Contest paperPasses(int length) {
    Matrix a = Workload.paper().system().a();
    int stages = Math.min(15, 32 - Integer.numberOfLeadingZeros(length - 1));
    DoublePassesBenchmark job = new DoublePassesBenchmark().use(a, stages, length);
    return new Contest(passes(job), Contest.Work.samples(length), ROUNDING)
        .against("OpenBLAS", () -> DoubleProductPeers.passes(a.powers(stages), job.input));
  }

  private static void forms(Shelf shelf, Form form, IntFunction<Matrix> matrix) {
    shelf.sized(
        form.name().toLowerCase(Locale.ROOT),
        new Shelf.Sizes("m", 2, 8192, 64, 128, 256, 1024, 4096),
        m -> {
          Matrix a = matrix.apply(m);
          Contest contest =
              new Contest(
                      inForm(a, form),
                      Contest.Work.samples(FORM_COLUMNS),
                      FORM_TOLERANCE * Math.sqrt(m) + ROUNDING)
                  .against("dense", () -> inForm(a, Form.DENSE));
          return m != 4096 || form == Form.DIAGONAL
              ? contest
              : contest.against(
                  "m = 1024, six times",
                  () -> {
                    Runnable small = inForm(matrix.apply(1024), form).job();
                    return Contender.unchecked(
                        () -> IntStream.range(0, 6).forEach(i -> small.run()));
                  });
        });
  }

  private static Contender inForm(Matrix a, Form form) {
    DoubleOperator operator = DoubleOperator.of(a, form, FORM_TOLERANCE);
    return product(new DoubleProduct().use(operator, FORM_COLUMNS))
        .noting(operator.bytes() + " bytes");
  }
}
