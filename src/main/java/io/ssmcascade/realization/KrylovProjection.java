package io.ssmcascade.realization;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Coupling;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.factor.RowSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the directions that a structured system's inputs reach by products with Ā alone: it steps
 * through the impulse response, and keeps whatever is new in a state. Nothing is m × m.
 */
public final class KrylovProjection {
  /** A basis this large would be no faster than the structure itself. */
  private static final int MOST_DIRECTIONS = 192;

  /** States are compared with the basis at this share of their lag apart. */
  private static final int LOOKS_PER_DOUBLING = 12;

  /** Powers whose band stays narrower than this are cheap, and need no projection. */
  private static final int NARROW = 512;

  private final Realization whole;
  private final int m;
  private final int most;
  private final double threshold;
  private final double[] shares;
  private double[] basis = new double[0];
  private int rank;

  /** Each state that was looked at, in the basis, as a share of its size. */
  private final List<double[]> looks = new ArrayList<>();

  private KrylovProjection(Realization whole, double threshold) {
    this.whole = whole;
    this.threshold = threshold;
    m = whole.states();
    // The basis and its products in double-double take at least four copies.
    most =
        (int) Math.min(Math.min(MOST_DIRECTIONS, m / 4), Limits.planBytes() / 4 / Double.BYTES / m);
    shares = new double[most];
  }

  /** Returns whether Ā has a product that is far cheaper than a dense one, and is no diagonal. */
  public static boolean suits(StateSpace model) {
    Matrix a = model.a();
    int width = a.lower() + a.upper();
    return a.operator().isPresent()
        || (a.diagonalPart().isPresent() && width > 2)
        || (8 * width < a.rows() && Coupling.components(Dynamics.grid(a)).size() < a.rows() / 16);
  }

  /**
   * Projects a system, unless it reaches too many directions or its end cannot be bounded.
   *
   * @param lags the most lags that a signal can meet
   * @param threshold the share of a state that may be left out, and of the gain past the last step
   */
  public static Optional<Projection> project(Realization whole, long lags, double threshold) {
    return new KrylovProjection(whole, threshold).run(lags);
  }

  private Optional<Projection> run(long lags) {
    int p = whole.b().columns();
    int q = whole.c().rows();
    int limit = Projection.MOST_TAPS / (p * q);
    double contraction = Norms.spectralBound(whole.a().high());
    if (lags > limit && !(Math.pow(contraction, limit) < threshold)) {
      return Optional.empty();
    }
    DoubleOperator step = operator(whole.model().a());
    Reader reader = new Reader(whole.c().high());
    double[] x = whole.b().high().block(0, 0, m, p).data();
    double[] next = new double[x.length];
    double[] firstLengths = Norms.rowLengths(whole.b().high().transpose());
    double[] taps = new double[0];
    double[] gains = new double[q];
    int nextLook = 0;
    for (int k = 0; k < limit; k++) {
      if (k == nextLook || k == lags - 1) {
        for (int j = 0; j < p; j++) {
          if (!absorb(Arrays.copyOfRange(x, j * m, j * m + m), firstLengths[j])) {
            return Optional.empty();
          }
        }
        nextLook = k + 1 + k / LOOKS_PER_DOUBLING;
      }
      if (taps.length == k * p * q) {
        taps =
            Arrays.copyOf(taps, (int) Math.min(Math.min(lags, limit), Math.max(1, 2L * k)) * p * q);
      }
      reader.read(x, p, taps, k * p * q, gains);
      Arrays.fill(next, 0);
      step.multiplyAdd(x, 0, m, next, 0, m, p);
      double[] spare = x;
      x = next;
      next = spare;
      if (k + 1 == lags) {
        return finish(taps, new double[q], lags);
      }
      if (Integer.bitCount(k + 1) == 1 && contraction < 1) {
        double[] beyond = Norms.rowLengths(whole.c().high());
        double rest = Math.sqrt(p) * Norms.length(x) / (1 - contraction);
        Arrays.setAll(beyond, i -> beyond[i] * rest);
        if (IntStream.range(0, q).allMatch(i -> beyond[i] <= threshold * gains[i])) {
          return finish(taps, beyond, k + 1);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Projection> finish(double[] taps, double[] beyond, long steps) {
    BandMatrix a = whole.a().high();
    if (rank == 0 || steps * (a.lower() + a.upper()) < NARROW) {
      return Optional.empty();
    }
    // Taking states as they come finds about half as many directions again as they need.
    BandMatrix needed =
        RowSpace.of(BandMatrix.of(looks.size(), rank, (i, j) -> looks.get(i)[j]), threshold, 1)
            .vectors();
    BandMatrix vectors = new BandMatrix(m, needed.columns());
    DoubleKernels.multiply(
        m,
        rank,
        needed.columns(),
        basis,
        0,
        m,
        needed.block(0, 0, rank, needed.columns()).data(),
        0,
        rank,
        vectors.data(),
        0,
        m,
        false);
    basis = new double[0];
    return Optional.of(new Projection(Projection.on(whole, vectors), taps, beyond));
  }

  private static DoubleOperator operator(Matrix a) {
    if (a.operator().orElse(null) instanceof DoubleOperator own) {
      return own;
    }
    // What a declared low rank leaves out is the rounding of the matrix's own entries.
    return a.diagonalPart().isPresent()
        ? DoubleOperator.of(a, Form.DPLR, 4 * Math.ulp(Norms.frobenius(Dynamics.grid(a))))
        : DoubleOperator.of(a);
  }

  /** Adds what is new in a state to the basis, and returns false if there is no room for that. */
  private boolean absorb(double[] state, double firstLength) {
    double length = Norms.length(state);
    // A state that has all but died matters no more than its share of the first one.
    double size = Math.max(length, Math.max(firstLength / MOST_DIRECTIONS, Double.MIN_NORMAL));
    double negligible = threshold * size;
    double[] look = new double[most];
    looks.add(look);
    double left = length;
    // Two passes of Gram and Schmidt leave the rest orthogonal to rounding.
    for (int pass = 0; pass < 2 && left > negligible; pass++) {
      DoubleKernels.multiplyTransposed(
          rank, m, 1, basis, 0, m, state, 0, m, shares, 0, most, false);
      for (int i = 0; i < rank; i++) {
        look[i] += shares[i] / size;
        shares[i] = -shares[i];
      }
      DoubleKernels.multiply(m, rank, 1, basis, 0, m, shares, 0, most, state, 0, m, true);
      left = Norms.length(state);
    }
    if (left <= negligible) {
      return true;
    }
    if (rank == most || !Double.isFinite(left)) {
      return false;
    }
    if (basis.length == rank * m) {
      basis = Arrays.copyOf(basis, Math.min(most, 2 * rank + 8) * m);
    }
    for (int i = 0; i < m; i++) {
      basis[rank * m + i] = state[i] / left;
    }
    look[rank++] = left / size;
    return true;
  }

  /** C, without the zeros at either end of each row: a sensor often reads a few cells. */
  private static final class Reader {
    private final int m;
    private final double[] rows;
    private final int[] first;
    private final int[] end;

    Reader(BandMatrix c) {
      m = c.columns();
      rows = c.transpose().block(0, 0, m, c.rows()).data();
      first = new int[c.rows()];
      end = new int[c.rows()];
      for (int i = 0; i < first.length; i++) {
        for (int j = 0; j < m; j++) {
          if (rows[i * m + j] != 0) {
            first[i] = end[i] == 0 ? j : first[i];
            end[i] = j + 1;
          }
        }
      }
    }

    void read(double[] x, int columns, double[] taps, int at, double[] gains) {
      int q = first.length;
      for (int i = 0; i < q; i++) {
        DoubleKernels.multiplyTransposed(
            1,
            end[i] - first[i],
            columns,
            rows,
            i * m + first[i],
            m,
            x,
            first[i],
            m,
            taps,
            at + i,
            q,
            false);
        for (int j = 0; j < columns; j++) {
          gains[i] += Math.abs(taps[at + j * q + i]);
        }
      }
    }
  }
}
