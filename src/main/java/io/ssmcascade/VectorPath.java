package io.ssmcascade;

import io.ssmcascade.machine.Platform;

/** Which kernels this JVM runs. The choice is made once, on first use. */
public final class VectorPath {
  private VectorPath() {}

  /** {@return whether the vector kernels run, rather than the scalar ones} */
  public static boolean isActive() {
    return Platform.BITS > 0;
  }

  /** {@return the vector width: 128, 256 or 512, or 0 on the scalar path} */
  public static int bits() {
    return Platform.BITS;
  }

  /** {@return whether products use fused multiply-add} */
  public static boolean usesFma() {
    return Platform.FMA;
  }

  /** {@return a line for people: the path, why it was chosen and, if it is scalar, the fix} */
  public static String describe() {
    return (isActive() ? bits() + "-bit vectors" : "scalar")
        + (usesFma() ? " with FMA: " : " without FMA: ")
        + Platform.REASON;
  }
}
