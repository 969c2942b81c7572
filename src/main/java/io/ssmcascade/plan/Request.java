package io.ssmcascade.plan;

import io.ssmcascade.bound.AnalysisOptions;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;
import java.util.OptionalInt;

/**
 * What a caller asks of a plan.
 *
 * @param chunkSize a forced chunk size, for which {@code kind} is CHUNKS
 * @param pieceLength the samples that streams will get at a time, or 0 for many
 * @param strict whether the plan must be causal to the bit, of finite memory, and give the same
 *     bits however the work is cut
 * @param solver the name of a solver that wins if it makes any offer, or ""
 */
public record Request(
    Goal goal,
    Kind kind,
    OptionalInt chunkSize,
    Form form,
    int waveletOrder,
    boolean extendedPowers,
    AnalysisOptions.Order order,
    int pieceLength,
    boolean strict,
    String solver) {
  /** The schedules. */
  public enum Kind {
    AUTO,
    PASSES,
    SWEEP,
    CHUNKS
  }

  /** Returns whether the caller has forced no schedule and no form. */
  public boolean isAutomatic() {
    return kind == Kind.AUTO && form == Form.AUTO;
  }

  /** Returns the same choices for another goal. */
  public Request withGoal(Goal other) {
    return new Request(
        other,
        kind,
        chunkSize,
        form,
        waveletOrder,
        extendedPowers,
        order,
        pieceLength,
        strict,
        solver);
  }

  /** Returns whether the caller has left this schedule open. */
  public boolean allows(Kind schedule) {
    return kind == schedule || kind == Kind.AUTO;
  }

  /** Returns what these choices leave open to the analysis. */
  public AnalysisOptions analysisOptions(Precision precision) {
    return new AnalysisOptions(precision, form, extendedPowers, order);
  }
}
