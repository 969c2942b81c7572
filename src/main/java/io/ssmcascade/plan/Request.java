package io.ssmcascade.plan;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.bound.Latitude;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;
import java.util.OptionalInt;

/**
 * What a caller asks of a plan.
 *
 * @param chunkSize a forced chunk size, for which {@code kind} is CHUNKS
 */
public record Request(
    Goal goal,
    Kind kind,
    OptionalInt chunkSize,
    Form form,
    int waveletOrder,
    boolean extendedPowers,
    Latitude.Order order) {
  /** The schedules. */
  public enum Kind {
    AUTO,
    PASSES,
    SWEEP,
    CHUNKS
  }

  boolean allows(Kind schedule) {
    return kind == schedule || kind == Kind.AUTO;
  }

  Latitude latitude(Precision precision) {
    return new Latitude(precision, form, extendedPowers, order);
  }
}
