package io.ssmcascade.bench.workload;

import io.ssmcascade.Accuracy;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/** A system, the length of its signal, and the tolerance in double. Float takes at least 1e-6. */
public record Workload(StateSpace system, int length, double tolerance, boolean knowsLength) {
  public static final double COMB_FEEDBACK = 0.84;

  /** The paper's HiPPO, with C_n = cos n. */
  public static Workload paper() {
    return new Workload(hippo(100, 5e-4), 1 << 20, 1e-12, false);
  }

  /** A sinc under Hamming's window, which passes the lower half of the band. */
  public static Workload fir(int taps) {
    double[] b = new double[taps];
    for (int k = 0; k < taps; k++) {
      double t = Math.PI * (k - (taps - 1) / 2.0);
      b[k] =
          (t == 0 ? 0.5 : Math.sin(t / 2) / t)
              * (0.54 - 0.46 * Math.cos(2 * Math.PI * k / (taps - 1)));
    }
    return new Workload(StateSpace.ofTransferFunction(b, new double[] {1}), 1 << 19, 1e-12, false);
  }

  public static Workload comb(int delay) {
    double[] a = new double[delay + 1];
    a[0] = 1;
    a[delay] = -COMB_FEEDBACK;
    return new Workload(StateSpace.ofTransferFunction(new double[] {1}, a), 1 << 18, 1e-12, false);
  }

  public static Workload states() {
    return new Workload(
        Hippo.paper(100).discretize(Discretization.BILINEAR, 5e-4), 1 << 17, 1e-12, false);
  }

  /** An S4 layer: 256 HiPPO channels, with steps log-uniform from 0.001 to 0.1. */
  public static List<Workload> layer() {
    return new Random(1)
        .doubles(256, -3, -1)
        .mapToObj(exponent -> new Workload(hippo(64, Math.pow(10, exponent)), 1 << 14, 1e-6, true))
        .toList();
  }

  /** Returns paper, states, structure or heat, or a sized one such as fir-256. */
  public static Workload named(String name) {
    int size =
        name.matches(".*-[1-9]\\d{0,6}") ? Integer.parseInt(name.replaceFirst(".*-", "")) : 0;
    return switch (size > 1 ? name.replaceFirst("\\d+$", "N") : name) {
      case "paper" -> paper();
      case "states" -> states();
      case "structure" -> structure();
      case "heat" -> heat();
      case "fir-N" -> fir(size);
      case "comb-N" -> comb(size);
      case "filter-N" -> filter(size);
      case "modes-N" -> modes(size);
      default ->
          throw new IllegalArgumentException(
              "workload: expected paper, states, structure, heat, or fir, comb, filter or modes with a size of 2 or more, as in fir-256; got "
                  + name);
    };
  }

  /** Returns the same system on a signal of another length. */
  public Workload withLength(int samples) {
    return new Workload(system, samples, tolerance, knowsLength);
  }

  /** 135 modes at 0.5% damping, with three inputs and outputs. */
  public static Workload structure() {
    return modes(270, 3, 0.005, new Random(2));
  }

  /** A model of any even size at 5% damping, with one input and output, which the size seeds. */
  public static Workload modes(int m) {
    return modes(even("states", m), 1, 0.05, new Random(m)).withLength(1 << 19);
  }

  private static int even(String what, int size) {
    if (size % 2 != 0) {
      throw new IllegalArgumentException(what + ": expected an even number; got " + size);
    }
    return size;
  }

  /** Modes of 0.6 to 60 rad/s, sampled at 100 Hz, in a dense orthogonal basis. */
  private static Workload modes(int m, int ports, double damping, Random random) {
    double[] angles =
        random.doubles(m / 2, 0, 2).map(exponent -> 0.006 * Math.pow(10, exponent)).toArray();
    Matrix modes =
        Matrix.complexDiagonal(
            Arrays.stream(angles)
                .map(angle -> Math.exp(-damping * angle) * Math.cos(angle))
                .toArray(),
            Arrays.stream(angles)
                .map(angle -> Math.exp(-damping * angle) * Math.sin(angle))
                .toArray());
    DMatrixRMaj basis = RandomMatrices_DDRM.orthogonal(m, m, random);
    DMatrixRMaj a =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(basis, new DMatrixRMaj(modes.toRows()), null), basis, null);
    return new Workload(
        StateSpace.of(
            Matrix.of(m, m, a::get),
            noise(m, ports),
            noise(ports, m),
            Matrix.of(ports, ports, (i, j) -> 0)),
        1 << 18,
        1e-10,
        true);
  }

  /** Explicit steps on a rod of 4,096 cells, heated in the middle and read 16 cells away. */
  public static Workload heat() {
    return heat(4096);
  }

  public static Workload heat(int m) {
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

  /** An S4D layer of 256 channels. */
  public static List<Workload> modalLayer() {
    return Modes.layer(256).stream()
        .map(modes -> new Workload(modes.system(), 1 << 14, 1e-6, true))
        .toList();
  }

  /** Returns the folder of real models that CASCADE_DATA names, if it does. */
  public static Optional<Path> dataFolder() {
    return Optional.ofNullable(System.getenv("CASCADE_DATA"))
        .map(Path::of)
        .filter(Files::isDirectory);
  }

  /** One of the SLICOT benchmark models, with a zero-order hold. */
  public static Workload real(String name, double step) {
    try (MatFile file =
        Mat5.readFromFile(dataFolder().orElseThrow().resolve("models/" + name + ".mat").toFile())) {
      List<Matrix> parts =
          Stream.of("A", "B", "C")
              .map(file::getMatrix)
              .map(part -> Matrix.of(part.getNumRows(), part.getNumCols(), part::getDouble))
              .toList();
      Matrix d = Matrix.of(parts.get(2).rows(), parts.get(1).columns(), (i, j) -> 0);
      return new Workload(
          ContinuousSystem.of(parts.get(0), parts.get(1), parts.get(2), d)
              .discretize(Discretization.ZOH, step),
          1 << 20,
          1e-10,
          true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns a Butterworth low-pass at 0.05 of Nyquist, with a row b0 b1 b2 1 a1 a2 for each biquad.
   */
  public static Matrix butterworth(int order) {
    double w = Math.tan(Math.PI * 0.05 / 2);
    return Matrix.of(
        even("order", order) / 2,
        6,
        (k, j) -> {
          double damping = 2 * w * Math.sin(Math.PI * (2 * k + 1) / (2 * order));
          double[] row = {
            w * w, 2 * w * w, w * w, 1 + damping + w * w, 2 * (w * w - 1), 1 - damping + w * w
          };
          return row[j] / row[3];
        });
  }

  /** Those biquads in series, from calls that every release has, so that the gate can run it. */
  public static Workload filter(int order) {
    Matrix sections = butterworth(order);
    double[][] a = new double[order][order];
    double[][] b = new double[order][1];
    double[] c = new double[order];
    double d = 1;
    for (int k = 0; k < order; k += 2) {
      double[] row = sections.toRows()[k / 2];
      a[k] = c.clone();
      a[k][k] = -row[4];
      a[k][k + 1] = -row[5];
      a[k + 1][k] = 1;
      b[k][0] = d;
      Arrays.setAll(c, j -> c[j] * row[0]);
      c[k] = row[1] - row[0] * row[4];
      c[k + 1] = row[2] - row[0] * row[5];
      d *= row[0];
    }
    return new Workload(
        StateSpace.of(a, b, new double[][] {c}, new double[][] {{d}})
            .withTiming(Timing.OUTPUT_FIRST),
        1 << 16,
        1e-12,
        false);
  }

  public static StateSpace hippo(int m, double step) {
    return Hippo.paper(m)
        .withOutput(Matrix.of(1, m, (i, n) -> Math.cos(n + 1)))
        .discretize(Discretization.BILINEAR, step);
  }

  /** Returns exp(ΔA) for the rod, from its sine series, where √(2Δ) is m/16 cells. */
  public static Matrix diffusion(int m) {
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
  public static Matrix diagonalPlusRankOne(int m) {
    return Matrix.diagonalPlusLowRank(rotations(m), noise(m, 1), noise(1, m));
  }

  /** Returns a dense matrix whose powers neither grow nor die away soon. */
  public static Matrix nearlyOrthogonal(int m) {
    DMatrixRMaj basis = RandomMatrices_DDRM.orthogonal(m, m, new Random(m));
    return Matrix.of(m, m, (i, j) -> 0.99 * basis.get(i, j));
  }

  /** Returns a square band with no zero in it. */
  public static Matrix band(int m, int half) {
    return Matrix.banded(m, m, half, half, (i, j) -> Math.cos(i + 3 * j));
  }

  public static Matrix rotations(int m) {
    Random random = new Random(3);
    even("m", m);
    return Matrix.complexDiagonal(random.doubles(m / 2).toArray(), random.doubles(m / 2).toArray());
  }

  public static Matrix noise(int rows, int columns) {
    Random random = new Random(rows);
    return Matrix.of(
        rows, columns, (i, j) -> random.nextGaussian() / Math.sqrt(Math.max(rows, columns)));
  }

  public double tolerance(Class<?> type) {
    return type == float.class ? Math.max(1e-6, tolerance) : tolerance;
  }

  public Accuracy accuracy(Class<?> type) {
    Accuracy accuracy = Accuracy.tolerance(tolerance(type));
    return knowsLength ? accuracy.withMaxLength(length) : accuracy;
  }
}
