package io.ssmcascade.numerics;

import java.io.Serial;
import java.util.function.Supplier;

/**
 * Turns a job that the heap cannot hold into a refusal that names the heap it needs. A job that
 * surely cannot fit is refused before it allocates. One that may fit is tried, since only the
 * collector knows how much of the heap is free.
 */
public final class Heap {
  /**
   * What a job takes.
   *
   * @param least bytes that it surely holds at one time
   * @param enough a heap that is likely to do
   */
  public record Need(String job, double least, double enough) {
    /**
     * Returns the need of arrays that are allocated at once, and that a collector must find room
     * for.
     */
    public static Need ofArrays(String job, double bytes) {
      return new Need(job, bytes, ROOM * bytes);
    }
  }

  /** The refusal. A job that is refused in one of its parts is refused again as a whole. */
  static final class Shortage extends IllegalArgumentException {
    @Serial private static final long serialVersionUID = 1;
    private final double enough;

    Shortage(String job, double enough) {
      super(
          job
              + " needs a heap of about "
              + megabytes(enough)
              + " MB, and this JVM has "
              + megabytes((double) size())
              + " MB: raise -Xmx");
      this.enough = enough;
    }
  }

  /**
   * The serial and parallel collectors keep a third of the heap from large arrays. With a margin.
   */
  private static final double ROOM = 1.75;

  private static final long SIZE = Runtime.getRuntime().maxMemory();

  private Heap() {}

  /** Returns the most bytes that the heap can have. */
  public static long size() {
    return SIZE;
  }

  private static long megabytes(double bytes) {
    return (long) Math.ceil(bytes / (1 << 20));
  }

  /** Does a job that writes nothing of its caller's until it has its memory, or refuses it. */
  public static <T> T within(Need need, Supplier<T> job) {
    if (need.least > size()) {
      throw new Shortage(need.job, need.enough);
    }
    try {
      return Cancellation.during(job);
    } catch (Shortage part) {
      throw new Shortage(need.job, Math.max(need.enough, part.enough));
    } catch (OutOfMemoryError full) {
      throw new Shortage(need.job, Math.max(need.enough, 2.0 * size()));
    }
  }

  /** As {@link #within}, for a job whose need is not known before it is tried. */
  public static <T> T tried(String name, Supplier<T> job) {
    return within(new Need(name, 0, 0), job);
  }

  /** Returns a new array of doubles. Large ones are refused where the heap has no room. */
  static double[] array(int length) {
    try {
      return new double[length];
    } catch (OutOfMemoryError full) {
      throw full("an array of " + length + " values");
    }
  }

  /** Returns the refusal of one step, where the job that it belongs to is not known. */
  static Shortage full(String step) {
    return new Shortage(step + ", beside what is in use,", 2.0 * size());
  }
}
