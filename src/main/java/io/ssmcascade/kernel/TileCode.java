package io.ssmcascade.kernel;

import io.ssmcascade.machine.Shape;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.Objects;

/**
 * Makes a tile's code for one shape. The build leaves one class for each kind and height of tile,
 * unrolled to its most columns. Each shape loads a copy of that class as a hidden class, whose
 * static fields are the shape's numbers. C2 takes those for constants, and drops all that the shape
 * lacks.
 */
public final class TileCode {
  /** No panel is this deep, and no block this wide, so an exit at this count is never taken. */
  static final int NEVER = 1 << 24;

  private TileCode() {}

  /** Returns a new tile of the class with this simple name, in the package of another. */
  public static Object tile(Class<?> beside, String name, Shape shape)
      throws IOException, ReflectiveOperationException {
    try (InputStream in = beside.getResourceAsStream(name.concat(".class"))) {
      if (in == null) {
        throw new IOException("the class loader does not give the bytes of " + name);
      }
      var maker =
          MethodHandles.privateLookupIn(beside, MethodHandles.lookup())
              .defineHiddenClassWithClassData(in.readAllBytes(), shape, true)
              .lookupClass()
              .getDeclaredConstructor();
      maker.setAccessible(true);
      return maker.newInstance();
    }
  }

  /** Returns the shape of the copy that calls this, from its own lookup. */
  public static Shape of(MethodHandles.Lookup copy) {
    try {
      return Objects.requireNonNull(MethodHandles.classData(copy, "_", Shape.class));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Refuses a shape that a kind of tile is not unrolled for. */
  public static int within(int count, int most) {
    if (count < 1 || count > most) {
      throw new IllegalArgumentException(
          "this tile is unrolled for 1 to " + most + ", not " + count);
    }
    return count;
  }
}
