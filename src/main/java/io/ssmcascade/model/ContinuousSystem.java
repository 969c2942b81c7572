package io.ssmcascade.model;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.numerics.factor.NormalPart;
import io.ssmcascade.operator.Matrix;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An immutable continuous system x′ = Ax + Bu, y = Cx + Du. */
public final class ContinuousSystem implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private final transient Quadruple matrices;

  ContinuousSystem(Quadruple matrices) {
    this.matrices = matrices;
  }

  /**
   * {@return a system, from copies of matrices given by rows}
   *
   * @param a A, m × m; m may be 0
   * @param b B, m × p
   * @param c C, q × m
   * @param d D, q × p
   * @throws IllegalArgumentException if a shape does not fit, or an entry is not finite
   */
  public static ContinuousSystem of(double[][] a, double[][] b, double[][] c, double[][] d) {
    return new ContinuousSystem(Quadruple.of(a, b, c, d));
  }

  /**
   * {@return a system, from matrices of any structure}
   *
   * @param a A, m × m; m may be 0
   * @param b B, m × p
   * @param c C, q × m
   * @param d D, q × p
   * @throws IllegalArgumentException if a shape does not fit
   */
  public static ContinuousSystem of(Matrix a, Matrix b, Matrix c, Matrix d) {
    return new ContinuousSystem(new Quadruple(a, b, c, d));
  }

  /**
   * Returns analog sections, each (b0·s² + b1·s + b2) / (a0·s² + a1·s + a2).
   *
   * @param sos a row b0 b1 b2 a0 a1 a2 for each section
   * @return the sections in series, with one input and one output
   */
  public static ContinuousSystem ofSections(double[][] sos) {
    return new ContinuousSystem(Quadruple.of(Filters.CONTINUOUS.sections(sos)));
  }

  /**
   * Returns b / a, for polynomials in s from the highest power on, as SciPy's {@code lsim} takes
   * them. At a high order, rounding b and a has already moved the poles, and may have made the
   * filter unstable: prefer sections.
   *
   * @param b the numerator
   * @param a the denominator
   * @return the system in companion form
   */
  public static ContinuousSystem ofTransferFunction(double[] b, double[] a) {
    return new ContinuousSystem(Filters.CONTINUOUS.transferFunction(b, a));
  }

  /**
   * Returns k·Π(s − zero) / Π(s − pole), with no more zeros than poles. Complex values come with
   * their conjugates.
   *
   * @param zerosReal the zeros' real parts
   * @param zerosImaginary their imaginary parts
   * @param polesReal the poles' real parts
   * @param polesImaginary their imaginary parts
   * @param gain k
   * @return the system as sections in series
   */
  public static ContinuousSystem ofZerosAndPoles(
      double[] zerosReal,
      double[] zerosImaginary,
      double[] polesReal,
      double[] polesImaginary,
      double gain) {
    return new ContinuousSystem(
        Quadruple.of(
            Filters.CONTINUOUS.roots(zerosReal, zerosImaginary, polesReal, polesImaginary, gain)));
  }

  /**
   * Returns this system with its outputs fed to another. This one's states come first.
   *
   * @param next a system with as many inputs as this one has outputs
   * @return the two in series
   */
  public ContinuousSystem inSeriesWith(ContinuousSystem next) {
    return new ContinuousSystem(
        Quadruple.of(
            matrices.connection().then(Check.present("next", next).matrices.connection())));
  }

  /**
   * Returns the sum of this system's outputs and another's. This one's states come first.
   *
   * @param other a system with the same numbers of inputs and of outputs
   * @return the two in parallel
   */
  public ContinuousSystem inParallelWith(ContinuousSystem other) {
    return new ContinuousSystem(
        Quadruple.of(
            matrices.connection().plus(Check.present("other", other).matrices.connection())));
  }

  /**
   * Discretizes the system. Blocks of A that are not coupled, such as the modes of a diagonal, are
   * discretized one by one, and a declared diagonal part stays declared. A large sparse system
   * stays sparse.
   *
   * @param method the rule, which also sets the result's timing
   * @param step Δ, positive
   * @return the discrete system
   * @throws IllegalArgumentException if the rule has a pole at an eigenvalue, the equations do not
   *     fix the state, or the result overflows
   */
  public StateSpace discretize(Discretization method, double step) {
    Check.present("method", method);
    if (!(step > 0 && Double.isFinite(step))) {
      throw Check.bad("step", "a positive finite number", step);
    }
    return new SparseDiscretizer(method, step)
        .apply(matrices)
        .orElseGet(() -> new Discretizer(method, step).apply(matrices));
  }

  /**
   * Returns R, the state that an input reaches as it rises from 0 to 1 over one step. The state of
   * {@link Discretization#FOH} is the physical one less R·u.
   *
   * @param step Δ, positive
   * @return an m × p matrix
   */
  public Matrix rampResponse(double step) {
    int m = states();
    return m == 0
        ? b()
        : withOutput(Matrix.banded(m, m, 0, 0, (i, j) -> 1))
            .discretize(Discretization.FOH, step)
            .d();
  }

  /**
   * Returns the system E x′ = Ax + Bu, whose {@link #a()} and {@link #b()} are E⁻¹A and E⁻¹B. E may
   * be singular, as a circuit's is. Those two then have no entries to read, and only an implicit
   * rule, such as {@link Discretization#BACKWARD_EULER}, discretizes the system.
   *
   * @param e E, m × m
   * @return the system
   */
  public ContinuousSystem withMassMatrix(Matrix e) {
    return new ContinuousSystem(matrices.withMass(e, true));
  }

  /**
   * {@return this system with another C, and D = 0}
   *
   * @param c C, of m columns
   */
  public ContinuousSystem withOutput(Matrix c) {
    return new ContinuousSystem(matrices.withOutput(c));
  }

  /**
   * Changes the basis, orthogonally, so that A is a complex diagonal plus a symmetric rest. For
   * HiPPO-LegS this is S4's normal-plus-low-rank form, and the rest has rank 1. The outputs stay
   * the same, and the states are those of the new basis. It costs O(m³).
   *
   * @return the system in the new basis, with A's {@link Matrix#diagonalPart()} set
   */
  public ContinuousSystem toDiagonalPlusLowRank() {
    BandMatrix a = Matrices.grid(a());
    Heap.Need need =
        new Heap.Need(
            "a new basis of " + states() + " states", 0, 24.0 * Double.BYTES * states() * states());
    NormalPart normal = Heap.within(need, () -> NormalPart.of(a));
    BandMatrix back = normal.basis().transpose();
    Matrix rotated = Matrices.of(back.times(a).times(normal.basis()));
    return of(
        rotated.withDiagonalPart(Matrices.of(normal.blocks())),
        Matrices.of(back.times(Matrices.grid(b()))),
        Matrices.of(Matrices.grid(c()).times(normal.basis())),
        d());
  }

  /** {@return A} */
  public Matrix a() {
    return matrices.a();
  }

  /** {@return B} */
  public Matrix b() {
    return matrices.b();
  }

  /** {@return C} */
  public Matrix c() {
    return matrices.c();
  }

  /** {@return D} */
  public Matrix d() {
    return matrices.d();
  }

  /** {@return m} */
  public int states() {
    return a().rows();
  }

  /** {@return p} */
  public int inputs() {
    return b().columns();
  }

  /** {@return q} */
  public int outputs() {
    return c().rows();
  }

  @Override
  public String toString() {
    return matrices + ", continuous";
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof ContinuousSystem that && matrices.equals(that.matrices);
  }

  @Override
  public int hashCode() {
    return matrices.hashCode();
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return new Version1(a(), b(), c(), d());
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(ContinuousSystem.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version1(Matrix a, Matrix b, Matrix c, Matrix d) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(ContinuousSystem.class, () -> of(a, b, c, d));
    }
  }
}
