package io.ssmcascade.kernel;

import io.ssmcascade.machine.Platform;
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
 *
 * <p>A template starts by setting to a constant every argument that its shape fixes or does not
 * use. A fixed stride then becomes part of each address. An unused variable would stay alive for
 * the loop's safepoint, and take a register from one that is used.
 */
public final class TileCode {
  /**
   * A count that no loop reaches, for a <i>scheduling barrier</i>: an exit between unrolled steps
   * that is never taken. C2 must finish one step before the exit. Without it, C2 would do the loads
   * of all steps first, and spill the sums. The exit must lead to code that uses the sums, as a
   * {@code break} does, or later JDKs need not compute them before it.
   */
  public static final int NEVER = 1 << 24;

  /**
   * A mask that changes no index below {@link #NEVER}, but keeps the index's range checks inside
   * the loop, where C2 merges them into two. After JDK 17 it would otherwise move each check out
   * separately, which costs more in a short loop.
   */
  static final int KEEP_CHECKS = Platform.MERGES_CHECKS_FIRST ? -1 : NEVER - 1;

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
