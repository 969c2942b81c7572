package io.ssmcascade.bench.micro;

/** Says when passes that work in place need their input again, so that it never overflows. */
public final class Refill {
  /** A call multiplies the values by at most 2^stages, and float reaches 2^127. */
  private static final int SAFE_DOUBLINGS = 100;

  private final int period;
  private int left;

  public Refill(int stages) {
    period = Math.max(1, SAFE_DOUBLINGS / Math.max(1, stages));
  }

  /** Counts a call, and returns whether the input must be copied in before it. */
  public boolean isDue() {
    if (left-- > 0) {
      return false;
    }
    left = period - 1;
    return true;
  }

  /** Makes the next call start from the input. */
  public void restart() {
    left = 0;
  }
}
