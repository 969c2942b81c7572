package io.ssmcascade.numerics;

import org.jspecify.annotations.Nullable;

/** Argument checks. Every message names the argument, what was expected and what came. */
public final class Check {
  private Check() {}

  /** Returns the exception to throw. */
  public static IllegalArgumentException bad(String name, String expected, Object actual) {
    return new IllegalArgumentException(name + ": expected " + expected + ", got " + actual);
  }

  /** Refuses null. */
  public static <T> T present(String name, @Nullable T value) {
    if (value == null) {
      throw new NullPointerException(name + ": expected a value, got null");
    }
    return value;
  }

  /** Refuses a value outside [least, most]. */
  public static void range(String name, long value, long least, long most) {
    if (value < least || value > most) {
      String expected = most >= Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw bad(name, least == most ? "" + least : expected, value);
    }
  }

  /** Refuses a column-major block that does not fit its array, and returns the block's end. */
  public static long block(String name, int length, int offset, int rows, int columns, int ld) {
    if (offset < 0) {
      throw bad("offset of " + name, "at least 0", offset);
    }
    if (ld < rows) {
      throw bad("leading dimension of " + name, "at least " + rows, ld);
    }
    long end = offset + (columns == 0 || rows == 0 ? 0 : (columns - 1L) * ld + rows);
    if (end > length) {
      throw bad(
          name,
          "at least " + end + " values for " + rows + " x " + columns + " at offset " + offset,
          length);
    }
    return end;
  }
}
