package io.ssmcascade.numerics;

import java.io.InvalidObjectException;
import java.util.function.Supplier;

/** What the serialized forms share. A value is read only through the checks that build it. */
public final class Stored {
  private Stored() {}

  /** Builds a value from what was read, and reports a refusal as a damaged stream. */
  public static <T> T validated(Class<T> type, Supplier<T> factory) throws InvalidObjectException {
    try {
      return Heap.tried("reading it", factory);
    } catch (IllegalArgumentException | NullPointerException refusal) {
      var invalid =
          new InvalidObjectException(
              "a stored " + type.getSimpleName() + " is not valid; " + refusal.getMessage());
      invalid.initCause(refusal);
      throw invalid;
    }
  }

  /** Returns the exception for a stream that holds a class itself, and not its serialized form. */
  public static InvalidObjectException bypassed(Class<?> type) {
    return new InvalidObjectException(
        "a stored " + type.getSimpleName() + " must be in its versioned form");
  }
}
