package io.ssmcascade.model;

import io.ssmcascade.join.Connection;
import io.ssmcascade.join.Join;
import io.ssmcascade.join.Part;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.operator.Matrix;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable discrete system (Ā, B̄, C, D) with m states, p inputs and q outputs. */
public final class StateSpace implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private final transient Quadruple matrices;
  private final transient Timing timing;

  StateSpace(Quadruple matrices, Timing timing) {
    this.matrices = matrices;
    this.timing = timing;
  }

  /**
   * {@return an update-first system, from copies of matrices given by rows}
   *
   * @param a Ā, m × m; m may be 0
   * @param b B̄, m × p
   * @param c C, q × m
   * @param d D, q × p
   * @throws IllegalArgumentException if a shape does not fit, or an entry is not finite
   */
  public static StateSpace of(double[][] a, double[][] b, double[][] c, double[][] d) {
    return new StateSpace(Quadruple.of(a, b, c, d), Timing.UPDATE_FIRST);
  }

  /**
   * {@return an update-first system, from matrices of any structure}
   *
   * @param a Ā, m × m; m may be 0
   * @param b B̄, m × p
   * @param c C, q × m
   * @param d D, q × p
   * @throws IllegalArgumentException if a shape does not fit
   */
  public static StateSpace of(Matrix a, Matrix b, Matrix c, Matrix d) {
    return new StateSpace(new Quadruple(a, b, c, d), Timing.UPDATE_FIRST);
  }

  /**
   * Returns the filter that SciPy's {@code sosfilt} applies. Like the two factories below, it sets
   * its own timing, and keeps digits beyond those that {@link #c()} shows.
   *
   * @param sos a row b0 b1 b2 a0 a1 a2 for each section
   * @return the sections in series, with one input and one output
   */
  public static StateSpace ofSections(double[][] sos) {
    return outputFirst(Filters.DISCRETE.sections(sos));
  }

  /**
   * Returns the filter that SciPy's {@code lfilter} applies, for b and a in powers of 1/z. At a
   * high order, rounding b and a has already moved the poles, and may have made the filter
   * unstable: prefer sections.
   *
   * @param b the numerator
   * @param a the denominator
   * @return the system in companion form
   */
  public static StateSpace ofTransferFunction(double[] b, double[] a) {
    return new StateSpace(Filters.DISCRETE.transferFunction(b, a), Timing.OUTPUT_FIRST);
  }

  /**
   * Returns k·Π(1 − zero/z) / Π(1 − pole/z), which is SciPy's {@code sosfilt} of {@code zpk2sos}.
   * Complex values come with their conjugates.
   *
   * @param zerosReal the zeros' real parts
   * @param zerosImaginary their imaginary parts
   * @param polesReal the poles' real parts
   * @param polesImaginary their imaginary parts
   * @param gain k
   * @return the system as sections in series
   */
  public static StateSpace ofZerosAndPoles(
      double[] zerosReal,
      double[] zerosImaginary,
      double[] polesReal,
      double[] polesImaginary,
      double gain) {
    return outputFirst(
        Filters.DISCRETE.roots(zerosReal, zerosImaginary, polesReal, polesImaginary, gain));
  }

  /**
   * Returns this system with its outputs fed to another. This one's states come first. The result
   * is output-first, whatever the two timings, and its initial state is theirs. Long filters,
   * sparse models and other large systems are kept as parts, and a plan runs each in its own way.
   * The matrices of the whole are then formed only if their entries are read.
   *
   * @param next a system with as many inputs as this one has outputs
   * @return the two in series
   */
  public StateSpace inSeriesWith(StateSpace next) {
    return joined(Join.Kind.SERIES, Check.present("next", next));
  }

  /**
   * Returns the sum of this system's outputs and another's. This one's states come first. The
   * result is output-first, whatever the two timings, and its initial state is theirs. It keeps its
   * parts as {@link #inSeriesWith} does.
   *
   * @param other a system with the same numbers of inputs and of outputs
   * @return the two in parallel
   */
  public StateSpace inParallelWith(StateSpace other) {
    return joined(Join.Kind.PARALLEL, Check.present("other", other));
  }

  private StateSpace joined(Join.Kind kind, StateSpace second) {
    return new StateSpace(Quadruple.of(Join.of(kind, part(), second.part())), Timing.OUTPUT_FIRST);
  }

  private Part part() {
    return new Part(a(), b(), c(), d(), timing == Timing.OUTPUT_FIRST);
  }

  private static StateSpace outputFirst(Connection system) {
    return new StateSpace(Quadruple.of(system), Timing.OUTPUT_FIRST);
  }

  /** {@return the system (Āᵀ, Cᵀ, B̄ᵀ, Dᵀ), each of whose taps is this one's transposed} */
  public StateSpace transpose() {
    return new StateSpace(matrices.transposed(), timing);
  }

  /**
   * Returns the outputs that constant inputs settle at, C(I − Ā)⁻¹B̄ + D, solved in double-double.
   *
   * @return a q × p matrix
   * @throws IllegalArgumentException if Ā has the eigenvalue 1
   */
  public Matrix steadyGain() {
    return Matrices.of(SteadyState.of(part()).outputs().high());
  }

  /**
   * {@return the same matrices under another timing}
   *
   * @param timing when the output is read
   */
  public StateSpace withTiming(Timing timing) {
    return new StateSpace(matrices, Check.present("timing", timing));
  }

  /**
   * {@return this system with E on the left of its state update, solved for the new state}
   *
   * @param e E, m × m
   * @throws IllegalArgumentException if E is singular
   */
  public StateSpace withMassMatrix(Matrix e) {
    return new StateSpace(matrices.withMass(e, false), timing);
  }

  /**
   * {@return this system with another C, and D = 0}
   *
   * @param c C, of m columns
   */
  public StateSpace withOutput(Matrix c) {
    return new StateSpace(matrices.withOutput(c), timing);
  }

  /** {@return Ā} */
  public Matrix a() {
    return matrices.a();
  }

  /** {@return B̄} */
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

  /** {@return when the output is read} */
  public Timing timing() {
    return timing;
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
    return matrices + ", " + timing;
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof StateSpace that
        && matrices.equals(that.matrices)
        && timing == that.timing;
  }

  @Override
  public int hashCode() {
    return Objects.hash(matrices, timing.name());
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return new Version1(a(), b(), c(), d(), timing.name());
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(StateSpace.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version1(Matrix a, Matrix b, Matrix c, Matrix d, String timing)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          StateSpace.class, () -> of(a, b, c, d).withTiming(Timing.valueOf(timing)));
    }
  }
}
