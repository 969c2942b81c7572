package io.ssmcascade;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Stored;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** How close a plan must be to the naive sum y_l = Σ C·Ā^(l−k)·B̄·u_k + D·u_l. Immutable. */
public final class Accuracy implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final long LONGEST = 1L << Limits.STAGES;

  /** As it was asked for: its window may be longer than its signals. */
  private final transient Goal asked;

  private Accuracy(Goal asked) {
    this.asked = asked;
  }

  Goal goal() {
    return asked instanceof Goal.Windowed windowed
        ? Goal.ofStages(windowed.stages(), windowed.maxLength())
        : asked;
  }

  /** Returns the samples in an exact window, or 0 if it asks for none. */
  long window() {
    return goal().isWindowed() ? 1L << goal().mostStages() : 0;
  }

  /**
   * Keeps exactly the lags below the window 2^stages, for any Ā, stable or not. This is the paper's
   * H_N, with N = stages − 1.
   *
   * @param stages S, 0 to 40
   * @return the accuracy
   */
  public static Accuracy stages(int stages) {
    Check.range("stages", stages, 0, Limits.STAGES);
    return new Accuracy(new Goal.Windowed(stages, Goal.ENDLESS));
  }

  /**
   * {@return the naive sum, to rounding, for up to {@code length} samples; more are refused}
   *
   * @param length 0 to 2^40
   */
  public static Accuracy exactFor(long length) {
    return new Accuracy(new Goal.Exact(Goal.ENDLESS)).withMaxLength(length);
  }

  /**
   * Asks for an {@link Cascade#errorBound()} of at most {@code tolerance} times the gain, which is
   * the largest sum of |h| over the outputs. Without {@link #withMaxLength}, Ā's powers must decay.
   *
   * @param tolerance ε, between 0 and 1
   * @return the accuracy
   */
  public static Accuracy tolerance(double tolerance) {
    if (!(tolerance > 0 && tolerance < 1)) {
      throw Check.bad("tolerance", "a number between 0 and 1", tolerance);
    }
    return new Accuracy(new Goal.Within(tolerance, Goal.ENDLESS));
  }

  /**
   * Limits the length of signals. That caps the stages, so a tolerance can then be met by any Ā.
   *
   * @param length 0 to 2^40
   * @return this accuracy, for up to {@code length} samples
   */
  public Accuracy withMaxLength(long length) {
    if (length < 0 || length > LONGEST) {
      throw Check.bad("length", "0 to " + LONGEST, length);
    }
    if (asked instanceof Goal.Windowed windowed) {
      return new Accuracy(new Goal.Windowed(windowed.stages(), length));
    }
    return new Accuracy(
        asked instanceof Goal.Within within
            ? new Goal.Within(within.tolerance(), length)
            : new Goal.Exact(length));
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof Accuracy that && asked.equals(that.asked);
  }

  @Override
  public int hashCode() {
    return asked.hashCode();
  }

  @Override
  public String toString() {
    String kind =
        asked instanceof Goal.Windowed windowed
            ? windowed.stages() + " stages"
            : asked instanceof Goal.Within within ? "tolerance " + within.tolerance() : "exact";
    return asked.maxLength() == Goal.ENDLESS
        ? kind
        : kind + " for up to " + asked.maxLength() + " samples";
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    if (asked instanceof Goal.Windowed windowed) {
      return new Version1("stages", windowed.stages(), 0, asked.maxLength());
    }
    return asked instanceof Goal.Within within
        ? new Version1("tolerance", 0, within.tolerance(), asked.maxLength())
        : new Version1("exact", 0, 0, asked.maxLength());
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(Accuracy.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version1(String kind, int stages, double tolerance, long maxLength)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Accuracy.class,
          () -> {
            Accuracy accuracy =
                switch (kind) {
                  case "stages" -> Accuracy.stages(stages);
                  case "tolerance" -> Accuracy.tolerance(tolerance);
                  case "exact" -> exactFor(maxLength);
                  default -> throw Check.bad("kind", "stages, tolerance or exact", kind);
                };
            return maxLength == Goal.ENDLESS ? accuracy : accuracy.withMaxLength(maxLength);
          });
    }
  }
}
