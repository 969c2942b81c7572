package io.ssmcascade.bench.contest;

import io.ssmcascade.Accuracy;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** A system, the length of its signal, and the tolerance in double. Float takes at least 1e-6. */
public record Workload(StateSpace system, int length, double tolerance, boolean knowsLength) {
  /** The paper's HiPPO, with C_n = cos n. */
  public static Workload paper() {
    return new Workload(hippo(100, 5e-4), 1 << 20, 1e-12, false);
  }

  static Workload states() {
    return new Workload(
        Hippo.paper(100).discretize(Discretization.BILINEAR, 5e-4), 1 << 17, 1e-12, false);
  }

  /** An S4 layer: 256 HiPPO channels, with steps log-uniform from 0.001 to 0.1. */
  static List<Workload> layer() {
    return new Random(1)
        .doubles(256, -3, -1)
        .mapToObj(exponent -> new Workload(hippo(64, Math.pow(10, exponent)), 1 << 14, 1e-6, true))
        .toList();
  }

  /**
   * 135 modes of 0.6 to 60 rad/s at 0.5% damping, sampled at 100 Hz, in a dense orthogonal basis.
   */
  static Workload structure() {
    int m = 270;
    Random random = new Random(2);
    double[] angles =
        random.doubles(m / 2, 0, 2).map(exponent -> 0.006 * Math.pow(10, exponent)).toArray();
    Matrix modes =
        Matrix.complexDiagonal(
            Arrays.stream(angles)
                .map(angle -> Math.exp(-0.005 * angle) * Math.cos(angle))
                .toArray(),
            Arrays.stream(angles)
                .map(angle -> Math.exp(-0.005 * angle) * Math.sin(angle))
                .toArray());
    DMatrixRMaj basis = RandomMatrices_DDRM.orthogonal(m, m, random);
    DMatrixRMaj a =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(basis, new DMatrixRMaj(modes.toRows()), null), basis, null);
    return new Workload(
        StateSpace.of(
            Matrix.of(m, m, a::get), noise(m, 3), noise(3, m), Matrix.of(3, 3, (i, j) -> 0)),
        1 << 18,
        1e-10,
        true);
  }

  /** Explicit steps on a rod of 4,096 cells, heated in the middle and read 16 cells away. */
  static Workload heat() {
    int m = 4096;
    return new Workload(
        StateSpace.of(
            Matrix.banded(m, m, 1, 1, (i, j) -> i == j ? 0.5 : 0.25),
            Matrix.of(m, 1, (i, j) -> i == m / 2 ? 1 : 0),
            Matrix.of(1, m, (i, j) -> j == m / 2 + 16 ? 1 : 0),
            Matrix.of(1, 1, (i, j) -> 0)),
        1 << 16,
        1e-8,
        true);
  }

  static StateSpace hippo(int m, double step) {
    return Hippo.paper(m)
        .withOutput(Matrix.of(1, m, (i, n) -> Math.cos(n + 1)))
        .discretize(Discretization.BILINEAR, step);
  }

  /** Returns exp(ΔA) for the rod, from its sine series, where √(2Δ) is m/16 cells. */
  static Matrix diffusion(int m) {
    double step = Math.pow(m / 16.0, 2) / 2;
    double angle = Math.PI / (m + 1);
    double[] kernel = new double[2 * m + 1];
    Arrays.setAll(
        kernel,
        d ->
            IntStream.rangeClosed(1, m)
                    .mapToDouble(
                        k ->
                            Math.exp(-4 * step * Math.pow(Math.sin(k * angle / 2), 2))
                                * Math.cos(k * d * angle))
                    .sum()
                / (m + 1));
    return Matrix.of(m, m, (i, j) -> kernel[Math.abs(i - j)] - kernel[i + j + 2]);
  }

  /** Returns a complex diagonal plus rank 1, as S4's Ā is. */
  static Matrix diagonalPlusRankOne(int m) {
    return Matrix.diagonalPlusLowRank(rotations(m), noise(m, 1), noise(1, m));
  }

  static Matrix rotations(int m) {
    Random random = new Random(3);
    return Matrix.complexDiagonal(random.doubles(m / 2).toArray(), random.doubles(m / 2).toArray());
  }

  static Matrix noise(int rows, int columns) {
    Random random = new Random(rows);
    return Matrix.of(
        rows, columns, (i, j) -> random.nextGaussian() / Math.sqrt(Math.max(rows, columns)));
  }

  double tolerance(Class<?> type) {
    return type == float.class ? Math.max(1e-6, tolerance) : tolerance;
  }

  Accuracy accuracy(Class<?> type) {
    Accuracy accuracy = Accuracy.tolerance(tolerance(type));
    return knowsLength ? accuracy.withMaxLength(length) : accuracy;
  }
}
