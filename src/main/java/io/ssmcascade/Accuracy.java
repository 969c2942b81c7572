package io.ssmcascade;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How close a plan must be to the naive sum y_l = Σ C·Ā^(l−k)·B̄·u_k + D·u_l. Immutable. */
public final class Accuracy {
  private static final long LONGEST = 1L << Limits.STAGES;

  final int stages;
  final double tolerance;
  final long maxLength;

  private Accuracy(int stages, double tolerance, long maxLength) {
    this.stages = stages;
    this.tolerance = tolerance;
    this.maxLength = maxLength;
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
    return new Accuracy(stages, 0, Long.MAX_VALUE);
  }

  /**
   * {@return the naive sum, to rounding, for up to {@code length} samples; more are refused}
   *
   * @param length 0 to 2^40
   */
  public static Accuracy exactFor(long length) {
    return new Accuracy(-1, 0, Long.MAX_VALUE).withMaxLength(length);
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
    return new Accuracy(-1, tolerance, Long.MAX_VALUE);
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
    return new Accuracy(stages, tolerance, length);
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof Accuracy that
        && stages == that.stages
        && Double.compare(tolerance, that.tolerance) == 0
        && maxLength == that.maxLength;
  }

  @Override
  public int hashCode() {
    return Objects.hash(stages, tolerance, maxLength);
  }

  @Override
  public String toString() {
    String kind =
        stages >= 0 ? stages + " stages" : tolerance > 0 ? "tolerance " + tolerance : "exact";
    return maxLength == Long.MAX_VALUE ? kind : kind + " for up to " + maxLength + " samples";
  }
}
