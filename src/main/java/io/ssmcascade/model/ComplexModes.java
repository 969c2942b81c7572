package io.ssmcascade.model;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.operator.Matrix;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A complex diagonal system with real input and output, as in S4D, S5 and LRU. Its n modes become
 * 2n real states: each mode's real part, then its imaginary part.
 */
public final class ComplexModes implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** How the complex states give a real output. */
  public enum Output {
    /** Each mode stands for itself and its conjugate: y = 2·Re(Cx) + Du, as in S4D and S5. */
    CONJUGATE_PAIRS,
    /** y = Re(Cx) + Du, as in LRU, or where both modes of each pair are listed. */
    REAL_PART
  }

  private final transient Matrix a;
  private final transient Matrix b;
  private final transient Matrix c;

  private ComplexModes(Matrix a, Matrix b, Matrix c) {
    this.a = a;
    this.b = b;
    this.c = c;
  }

  /**
   * {@return the modes, from the real and imaginary parts of Λ, B and C}
   *
   * @param output how the output is formed
   * @param real the n eigenvalues' real parts
   * @param imaginary their imaginary parts
   * @param bReal the real part of B, n × p
   * @param bImaginary the imaginary part of B
   * @param cReal the real part of C, q × n
   * @param cImaginary the imaginary part of C
   */
  public static ComplexModes of(
      Output output,
      double[] real,
      double[] imaginary,
      Matrix bReal,
      Matrix bImaginary,
      Matrix cReal,
      Matrix cImaginary) {
    double weight = Check.present("output", output) == Output.CONJUGATE_PAIRS ? 2 : 1;
    Matrix a = Matrix.complexDiagonal(real, imaginary);
    int n = real.length;
    int p = Check.present("bReal", bReal).columns();
    int q = Check.present("cReal", cReal).rows();
    Quadruple.shape("bReal", bReal, n, p);
    Quadruple.shape("bImaginary", Check.present("bImaginary", bImaginary), n, p);
    Quadruple.shape("cReal", cReal, q, n);
    Quadruple.shape("cImaginary", Check.present("cImaginary", cImaginary), q, n);
    return new ComplexModes(
        a,
        Matrix.of(2 * n, p, (i, j) -> (i % 2 == 0 ? bReal : bImaginary).get(i / 2, j)),
        Matrix.of(
            q,
            2 * n,
            (i, j) -> weight * (j % 2 == 0 ? cReal.get(i, j / 2) : -cImaginary.get(i, j / 2))));
  }

  /**
   * {@return the modes as a continuous system, which is discretized mode by mode}
   *
   * @param d D, q × p
   */
  public ContinuousSystem continuous(Matrix d) {
    return ContinuousSystem.of(a, b, c, d);
  }

  /**
   * {@return the modes as a discrete, update-first system}
   *
   * @param d D, q × p
   */
  public StateSpace discrete(Matrix d) {
    return StateSpace.of(a, b, c, d);
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof ComplexModes that
        && a.equals(that.a)
        && b.equals(that.b)
        && c.equals(that.c);
  }

  @Override
  public int hashCode() {
    return Objects.hash(a, b, c);
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return new Version1(a, b, c);
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(ComplexModes.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version1(Matrix a, Matrix b, Matrix c) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          ComplexModes.class,
          () -> {
            int m = a.rows();
            Matrix modes =
                Matrix.complexDiagonal(
                    IntStream.range(0, m / 2).mapToDouble(n -> a.get(2 * n, 2 * n)).toArray(),
                    IntStream.range(0, m / 2).mapToDouble(n -> a.get(2 * n + 1, 2 * n)).toArray());
            if (!modes.equals(a)) {
              throw Check.bad("a", "a complex diagonal", a);
            }
            Quadruple.shape("b", b, m, b.columns());
            Quadruple.shape("c", c, c.rows(), m);
            return new ComplexModes(modes, b, c);
          });
    }
  }
}
