package io.ssmcascade;

import io.ssmcascade.engine.DoubleDecimation;
import io.ssmcascade.numerics.Check;

/**
 * A plan that computes only the outputs 0, Q, 2Q, … of a signal, to the accuracy that the plan was
 * asked for. Immutable.
 *
 * <p>It plans a system that takes Q samples as one. Under {@link Accuracy#stages} or a forced
 * schedule, or above 400 states unless the system is an FIR filter, it computes all the outputs and
 * keeps those.
 */
public final class DoubleDecimator {
  private final DoubleCascade plan;
  private final DoubleDecimation.Plan lifted;

  private DoubleDecimator(DoubleCascade plan, int factor) {
    this.plan = plan;
    lifted =
        DoubleDecimation.Plan.of(
            plan.system(), plan.options.request(plan.accuracy()), plan.engine, factor);
  }

  /**
   * {@return the decimator, which takes about as long to plan as the plan did}
   *
   * @param plan of any system
   * @param factor Q, at least 1
   */
  public static DoubleDecimator of(DoubleCascade plan, int factor) {
    Check.range("factor", factor, 1, Integer.MAX_VALUE);
    return new DoubleDecimator(Check.present("plan", plan), factor);
  }

  /**
   * Applies the system from a zero state.
   *
   * @param u the input, p × L
   * @param y the output, q × ⌈L / Q⌉
   */
  public void apply(double[] u, double[] y) {
    int p = plan.system().inputs();
    if (Check.present("u", u).length % p != 0) {
      throw Check.bad("length of u", "a multiple of the " + p + " inputs", u.length);
    }
    Stream stream = newStream();
    long values = (long) stream.outputs(u.length / p) * plan.system().outputs();
    Check.range("length of y", Check.present("y", y).length, values, values);
    stream.process(u, 0, y, 0, u.length / p);
  }

  /** {@return a stream at a zero state} */
  public Stream newStream() {
    return new Stream();
  }

  /**
   * One signal in pieces of any length, on a strict plan with the bits of a single call. For one
   * thread at a time.
   */
  public final class Stream {
    private final DoubleDecimation run = new DoubleDecimation(lifted);

    private Stream() {}

    /**
     * {@return how many output samples the next piece gives}
     *
     * @param length the input samples in that piece
     */
    public int outputs(int length) {
      Check.range("length", length, 0, Integer.MAX_VALUE);
      return run.outputs(length);
    }

    /**
     * Takes the next piece, within larger arrays.
     *
     * @param u holds the input, p × length
     * @param uOffset the index of the first input value
     * @param y holds the output, q × {@link #outputs}, apart from the input
     * @param yOffset the index of the first output value
     * @param length the input samples in the piece
     * @return the output samples that were written
     */
    public int process(double[] u, int uOffset, double[] y, int yOffset, int length) {
      int count = outputs(length);
      int p = plan.system().inputs();
      int q = plan.system().outputs();
      long uEnd = Check.block("u", Check.present("u", u).length, uOffset, p, length, p);
      long yEnd = Check.block("y", Check.present("y", y).length, yOffset, q, count, q);
      if (u == y && uOffset < yEnd && yOffset < uEnd) {
        throw Check.bad("y", "a range apart from u", "one that overlaps u");
      }
      if (length > plan.maxLength() - run.position()) {
        throw Check.bad(
            "length of the signal",
            "at most " + plan.maxLength() + " samples for this plan",
            run.position() + length);
      }
      run.process(u, uOffset, y, yOffset, length);
      return count;
    }

    /** Starts again from a zero state. */
    public void reset() {
      run.reset();
    }
  }
}
