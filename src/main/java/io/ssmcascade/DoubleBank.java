package io.ssmcascade;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.threads.Tasks;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;

/**
 * Independent channels, each with a plan of its own, applied in one call: an S4 layer. Immutable.
 */
public final class DoubleBank {
  private final List<DoubleCascade> channels;

  private DoubleBank(List<DoubleCascade> channels) {
    this.channels = channels;
  }

  /**
   * {@return a bank of these channels}
   *
   * @param channels one plan for each, of any shapes
   */
  public static DoubleBank of(List<DoubleCascade> channels) {
    Check.present("channels", channels).forEach(channel -> Check.present("channel", channel));
    return new DoubleBank(List.copyOf(channels));
  }

  /**
   * Plans a system for each channel, in parallel.
   *
   * @param systems one for each channel, of any shapes
   * @param accuracy as for {@link DoubleCascade#of(StateSpace, Accuracy)}
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   * @return the bank, whose plans are those that one thread would make
   */
  public static DoubleBank of(
      List<StateSpace> systems, Accuracy accuracy, Executor executor, int threads) {
    Check.present("systems", systems).forEach(system -> Check.present("system", system));
    List<StateSpace> given = List.copyOf(systems);
    DoubleCascade[] plans = new DoubleCascade[given.size()];
    Tasks.run(
        executor,
        threads,
        plans.length,
        i -> {
          try {
            plans[i] = DoubleCascade.of(given.get(i), accuracy);
          } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("system " + i + ", " + e.getMessage(), e);
          }
        });
    return new DoubleBank(List.of(plans));
  }

  /** {@return the plans, in order} */
  public List<DoubleCascade> channels() {
    return channels;
  }

  /**
   * Applies each channel to its signal, from a zero state.
   *
   * @param u each channel's input
   * @param y each channel's output, in an array of its own
   */
  public void apply(double[][] u, double[][] y) {
    apply(u, y, Runnable::run, 1);
  }

  /**
   * Applies the channels in parallel, to the same bits as on one thread.
   *
   * @param u each channel's input
   * @param y each channel's output, in an array of its own
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   */
  public void apply(double[][] u, double[][] y, Executor executor, int threads) {
    int count = channels.size();
    Check.range("signals in u", Check.present("u", u).length, count, count);
    Check.range("signals in y", Check.present("y", y).length, count, count);
    Set<double[]> used = Collections.newSetFromMap(new IdentityHashMap<>());
    used.addAll(Arrays.asList(u));
    for (int i = 0; i < count; i++) {
      try {
        channels.get(i).check(u[i], y[i]);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("signal " + i + ", " + e.getMessage(), e);
      }
      if (!used.add(y[i]) && y[i].length > 0) {
        throw Check.bad(
            "y[" + i + "]", "an array of its own", "one that is also an input or another output");
      }
    }
    Tasks.run(executor, threads, count, i -> channels.get(i).apply(u[i], y[i]));
  }
}
