package io.ssmcascade;

import io.ssmcascade.engine.bank.DoubleBankEngine;
import io.ssmcascade.engine.bank.DoubleBankRun;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.threads.Tasks;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Independent channels, each with a system of its own, applied in one call: an S4 layer. Immutable,
 * and may be used by several threads at once.
 *
 * <p>A batch is one array of [batch, length, channel]: channel c of sample l of sequence b is
 * {@code u[(b * length + l) * channels + c]}. Batches and streams need 1 to 65,536 channels, each
 * of one input and one output. Channels may differ in order and in memory, and none affects
 * another, not even by a NaN.
 *
 * <p>A strict bank runs each channel's own plan, and gives its bits. With {@link
 * PlanOptions#FASTEST}, diagonal systems need no such plan: a vector of channels at a time, they
 * take long sequences by convolution and short pieces by their recurrence. Other systems that have
 * the same Ā share its powers, and their batches are convolved in the same way.
 */
public final class DoubleBank {
  private final List<DoubleBankChannel> channels;
  private volatile @Nullable DoubleBankEngine engine;
  private volatile boolean warm;

  private DoubleBank(List<DoubleBankChannel> channels) {
    this.channels = channels;
  }

  /**
   * {@return a bank that runs these plans}
   *
   * @param channels one plan for each, of any shapes
   */
  public static DoubleBank of(List<DoubleCascade> channels) {
    Check.present("channels", channels).forEach(channel -> Check.present("channel", channel));
    return new DoubleBank(channels.stream().map(DoubleBankChannel::new).toList());
  }

  /**
   * Plans a system for each channel, in parallel, with the default options.
   *
   * @param systems one for each channel, of any shapes
   * @param accuracy as for {@link DoubleCascade#of(StateSpace, Accuracy)}
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   * @return the bank, whose plans are those that one thread would make
   */
  public static DoubleBank of(
      List<StateSpace> systems, Accuracy accuracy, Executor executor, int threads) {
    return of(systems, accuracy, PlanOptions.DEFAULT, executor, threads);
  }

  /**
   * Plans a system for each channel. Channels with equal systems share one plan.
   *
   * @param systems one for each channel, of any shapes
   * @param accuracy for each channel, relative to its own gain
   * @param options as for {@link DoubleCascade#of(StateSpace, Accuracy, PlanOptions)}
   * @return the bank
   * @throws IllegalArgumentException if a system cannot be planned; the message says which
   */
  public static DoubleBank of(List<StateSpace> systems, Accuracy accuracy, PlanOptions options) {
    return of(systems, accuracy, options, Runnable::run, 1);
  }

  /**
   * As {@link #of(List, Accuracy, PlanOptions)}, in parallel.
   *
   * @param systems one for each channel, of any shapes
   * @param accuracy for each channel, relative to its own gain
   * @param options as for {@link DoubleCascade#of(StateSpace, Accuracy, PlanOptions)}
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   * @return the bank, whose plans are those that one thread would make
   */
  public static DoubleBank of(
      List<StateSpace> systems,
      Accuracy accuracy,
      PlanOptions options,
      Executor executor,
      int threads) {
    Check.present("systems", systems).forEach(system -> Check.present("system", system));
    Check.present("accuracy", accuracy);
    Check.present("options", options);
    return new DoubleBank(DoubleBankPlanner.plan(systems, accuracy, options, executor, threads));
  }

  /**
   * Returns a bound for which max|y − naive sum| ≤ bound · max|u| in one channel of a batch, an
   * adjoint or a stream, apart from rounding. For {@link #apply(double[][], double[][])}, ask the
   * channel's own plan in {@link #channels()}.
   *
   * @param channel its index
   * @return the bound, as {@link Cascade#errorBound()}
   */
  public double errorBound(int channel) {
    Check.range("channel", channel, 0, size() - 1);
    return channel(channel).errorBound();
  }

  /**
   * Returns an estimate of what rounding adds to {@link #errorBound}.
   *
   * @param channel its index
   * @return the estimate, as {@link Cascade#roundingEstimate()}
   */
  public double roundingEstimate(int channel) {
    Check.range("channel", channel, 0, size() - 1);
    return channel(channel).roundingEstimate();
  }

  /**
   * Returns the channels' own plans, which serve {@link #apply(double[][], double[][])}. A bank
   * that is not strict may not need them otherwise, and then makes each when it is first asked for.
   *
   * @return the plans, in order
   */
  public List<DoubleCascade> channels() {
    return Collections.unmodifiableList(
        new AbstractList<DoubleCascade>() {
          @Override
          public DoubleCascade get(int index) {
            return channel(index).plan();
          }

          @Override
          public int size() {
            return channels.size();
          }
        });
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
    int count = size();
    Check.range("signals in u", Check.present("u", u).length, count, count);
    Check.range("signals in y", Check.present("y", y).length, count, count);
    Set<double[]> used = Collections.newSetFromMap(new IdentityHashMap<>());
    used.addAll(Arrays.asList(u));
    for (int i = 0; i < count; i++) {
      try {
        channel(i).plan().check(u[i], y[i]);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("signal " + i + ", " + e.getMessage(), e);
      }
      if (!used.add(y[i]) && y[i].length > 0) {
        throw Check.bad(
            "y[" + i + "]", "an array of its own", "one that is also an input or another output");
      }
    }
    Tasks.run(executor, threads, count, i -> channel(i).plan().apply(u[i], y[i]));
  }

  /**
   * Applies each channel to every sequence of a batch, from a zero state. Once it has served a
   * batch of the same length, it allocates nothing.
   *
   * @param u the input: channel c of sample l of sequence b is {@code u[(b * length + l) * channels
   *     + c]}
   * @param y the output, another array of the same layout and length
   * @param batch the number of sequences, at least 1
   */
  public void applyBatch(double[] u, double[] y, int batch) {
    applyBatch(u, y, batch, Runnable::run, 1);
  }

  /**
   * Applies the bank to a batch in parallel, to the same bits as on one thread.
   *
   * @param u the input, as for {@link #applyBatch(double[], double[], int)}
   * @param y the output, another array of the same layout and length
   * @param batch the number of sequences, at least 1
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   */
  public void applyBatch(double[] u, double[] y, int batch, Executor executor, int threads) {
    length("u", u, "y", y, batch, 0);
    engine().apply(u, y, batch, false, executor, threads);
  }

  /**
   * Applies the adjoint of {@link #applyBatch(double[], double[], int)}, to the bank's accuracy. If
   * g is a loss's gradient with respect to the outputs, the result is its gradient with respect to
   * the inputs.
   *
   * @param g values for the outputs, as a batch
   * @param gradient gets the values for the inputs; another array of the same layout and length
   * @param batch the number of sequences, at least 1
   */
  public void applyBatchAdjoint(double[] g, double[] gradient, int batch) {
    applyBatchAdjoint(g, gradient, batch, Runnable::run, 1);
  }

  /**
   * Applies the adjoint to a batch in parallel, to the same bits as on one thread.
   *
   * @param g values for the outputs, as a batch
   * @param gradient gets the values for the inputs; another array of the same layout and length
   * @param batch the number of sequences, at least 1
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   */
  public void applyBatchAdjoint(
      double[] g, double[] gradient, int batch, Executor executor, int threads) {
    length("g", g, "gradient", gradient, batch, 0);
    engine().apply(g, gradient, batch, true, executor, threads);
  }

  /**
   * {@return a stream of a batch of sequences, each at a zero state}
   *
   * @param batch the number of sequences, at least 1
   */
  public DoubleBankStream newStream(int batch) {
    DoubleBankEngine known = engine();
    Check.range("batch", batch, 1, Limits.ENTRIES / size());
    double states = channels.stream().mapToDouble(channel -> channel.system.states()).sum();
    return Heap.within(
        new Heap.Need("a stream of " + batch + " sequences", 0, 32 * states * batch),
        () -> new DoubleBankStream(this, DoubleBankRun.of(known, batch)));
  }

  /**
   * Returns once this bank's batches and streams run at full speed, as {@link Cascade#warmUp()}
   * does for a plan. It gives up after three seconds, or when the calling thread is interrupted.
   */
  public void warmUp() {
    warm = warm || DoubleBankWarmUp.run(this);
  }

  int size() {
    return channels.size();
  }

  DoubleBankChannel channel(int index) {
    return channels.get(index);
  }

  /** Returns the engine of batches and streams, or refuses a bank that can have none. */
  DoubleBankEngine engine() {
    DoubleBankEngine known = engine;
    if (known == null) {
      Check.range("channels", size(), 1, Limits.CHANNELS);
      for (int c = 0; c < size(); c++) {
        StateSpace system = channel(c).system;
        if (system.inputs() != 1 || system.outputs() != 1) {
          throw Check.bad("system " + c, "one input and one output", system);
        }
      }
      known = new DoubleBankEngine(List.copyOf(channels));
      engine = known;
    }
    return known;
  }

  /** Checks a batch that follows {@code position} earlier samples, and returns its length. */
  int length(String input, double[] u, String output, double[] y, int batch, long position) {
    long most = engine().maxLength();
    Check.present(input, u);
    Check.present(output, y);
    Check.range("batch", batch, 1, Integer.MAX_VALUE);
    long sample = (long) batch * size();
    if (u.length % sample != 0) {
      throw Check.bad(
          "length of " + input,
          "a multiple of " + batch + " sequence(s) x " + size() + " channel(s)",
          u.length);
    }
    if (y.length != u.length) {
      throw Check.bad("length of " + output, String.valueOf(u.length), y.length);
    }
    if (u == y && u.length > 0) {
      throw Check.bad(output, "an array apart from " + input, "the same one");
    }
    int length = (int) (u.length / sample);
    if (length > most - position) {
      throw Check.bad(
          "length of a sequence", "at most " + most + " samples for this bank", position + length);
    }
    return length;
  }
}
