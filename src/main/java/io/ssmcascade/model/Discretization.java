package io.ssmcascade.model;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Stored;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A rule that turns a continuous system into a discrete one. Most keep C and D and give an
 * update-first system. Those that change C or D are defined for output-first timing, and give that.
 */
public final class Discretization implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** The paper's and S4's rule: Ā = (I − ΔA/2)⁻¹(I + ΔA/2) and B̄ = (I − ΔA/2)⁻¹ΔB. */
  public static final Discretization BILINEAR = generalizedBilinear(0.5);

  /** Zero-order hold: Ā = exp(ΔA), and B̄ is the integral of exp(tA)·B over one step. */
  public static final Discretization ZOH = new Discretization(Kind.ZOH, 0);

  /** Ā = I + ΔA and B̄ = ΔB. A band stays a band. */
  public static final Discretization FORWARD_EULER = generalizedBilinear(0);

  /** Ā = (I − ΔA)⁻¹ and B̄ = ĀΔB. */
  public static final Discretization BACKWARD_EULER = generalizedBilinear(1);

  /**
   * First-order hold, as SciPy's {@code foh}. It changes D, and is output-first. Its state is
   * shifted: the physical one less R·u, where R is the response to a ramp over one step. So a zero
   * state is not rest unless the first sample is zero; {@code DoubleSimulation} has the physical
   * states.
   */
  public static final Discretization FOH = new Discretization(Kind.FOH, 0);

  /** SciPy's {@code bilinear}. It changes C and D, and is output-first. */
  public static final Discretization SCIPY_BILINEAR = scipyGeneralizedBilinear(0.5);

  enum Kind {
    BILINEAR,
    SCIPY_BILINEAR,
    ZOH,
    FOH
  }

  final transient Kind kind;
  final transient double alpha;

  private Discretization(Kind kind, double alpha) {
    if (!(alpha >= 0 && alpha <= 1)) {
      throw Check.bad("alpha", "0 to 1", alpha);
    }
    this.kind = kind;
    this.alpha = alpha;
  }

  /**
   * {@return the rule Ā = (I − αΔA)⁻¹(I + (1 − α)ΔA) and B̄ = (I − αΔA)⁻¹ΔB, with C and D kept}
   *
   * @param alpha α, 0 to 1
   */
  public static Discretization generalizedBilinear(double alpha) {
    return new Discretization(Kind.BILINEAR, alpha);
  }

  /**
   * Returns SciPy's {@code gbt}, whose {@code backward_diff} is α = 1. It has the Ā and B̄ of
   * {@link #generalizedBilinear}, with C(I − αΔA)⁻¹ for C and D + αCB̄ for D.
   *
   * @param alpha α, 0 to 1
   * @return an output-first rule
   */
  public static Discretization scipyGeneralizedBilinear(double alpha) {
    return new Discretization(Kind.SCIPY_BILINEAR, alpha);
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof Discretization that
        && kind == that.kind
        && Double.compare(alpha, that.alpha) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind.name(), alpha);
  }

  @Override
  public String toString() {
    return kind == Kind.ZOH || kind == Kind.FOH ? kind.name() : kind + " with alpha " + alpha;
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return new Version1(kind.name(), alpha);
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(Discretization.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version1(String kind, double alpha) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Discretization.class,
          () ->
              switch (Kind.valueOf(kind)) {
                case BILINEAR -> generalizedBilinear(alpha);
                case SCIPY_BILINEAR -> scipyGeneralizedBilinear(alpha);
                case ZOH -> ZOH;
                case FOH -> FOH;
              });
    }
  }
}
