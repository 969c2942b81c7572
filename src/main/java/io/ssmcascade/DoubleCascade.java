package io.ssmcascade;

import io.ssmcascade.engine.Adjoints;
import io.ssmcascade.engine.DoubleImpulseResponse;
import io.ssmcascade.engine.DoubleSolvers;
import io.ssmcascade.engine.stepping.DoubleSteppedStates;
import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.Request;
import io.ssmcascade.planner.DoubleSolution;
import io.ssmcascade.stream.DoubleEngine;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.DoubleSignalState;
import io.ssmcascade.stream.DoubleWholeSignal;
import io.ssmcascade.threads.Slices;
import io.ssmcascade.threads.Tasks;
import java.util.Collections;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A plan that applies one system to {@code double[]} signals. Plan once, and apply many times.
 *
 * <p>Signals are column-major, one sample after another: input j of sample l is {@code u[l * p +
 * j]}, and output i is {@code y[l * q + i]}. Outputs are overwritten and must not overlap inputs.
 * No array is kept.
 */
public final class DoubleCascade extends Cascade {
  final DoubleEngine engine;
  final PlanOptions options;
  private final AtomicReference<@Nullable DoubleRun> idleChannels = new AtomicReference<>();
  private volatile @Nullable DoubleCascade statesPlan;
  private volatile @Nullable DoubleCascade transposedPlan;

  private DoubleCascade(
      StateSpace system, Accuracy accuracy, PlanOptions options, DoubleSolution solution) {
    super(
        system,
        accuracy,
        solution.engine().summary(),
        solution.choice(),
        solution.engine().bytes(),
        Double.BYTES);
    this.options = options;
    engine = solution.engine();
  }

  /**
   * Plans a system, at the cost of a few m × m products for each stage.
   *
   * @param system the system
   * @param accuracy how close to the naive sum the outputs must be
   * @return the plan
   * @throws IllegalArgumentException if no window meets the accuracy, a power overflows the element
   *     type, rounding would leave fewer than three digits, or the powers do not fit in memory
   */
  public static DoubleCascade of(StateSpace system, Accuracy accuracy) {
    return of(system, accuracy, PlanOptions.DEFAULT);
  }

  /**
   * Plans a system, with some choices forced.
   *
   * @param system the system
   * @param accuracy how close to the naive sum the outputs must be
   * @param options the forced choices
   * @return the plan
   * @throws IllegalArgumentException as {@link #of(StateSpace, Accuracy)}, and if the system cannot
   *     take a forced form or schedule
   */
  public static DoubleCascade of(StateSpace system, Accuracy accuracy, PlanOptions options) {
    Check.present("system", system);
    Request request =
        Check.present("options", options).request(Check.present("accuracy", accuracy));
    return new DoubleCascade(system, accuracy, options, DoubleSolvers.plan(system, request));
  }

  /**
   * Computes an impulse response, D included, with no window. For a system without D it is S4's
   * convolution kernel. A long filter, a sparse model or a large join is never made dense for it,
   * unless that is quicker.
   *
   * @param system the system
   * @param length the number of lags
   * @return output i at lag l for an impulse on input j, at index {@code (l * p + j) * q + i}
   */
  public static double[] impulseResponse(StateSpace system, int length) {
    return DoubleImpulseResponse.of(system, length);
  }

  /**
   * Applies the system from a zero state.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   */
  public void apply(double[] u, double[] y) {
    int length = check(u, y);
    engine.start(length, 1).process(u, 0, y, 0, length);
  }

  /**
   * Applies the system from a given state. {@link Accuracy#stages} forgets that state after one
   * window, as it does any input; the other accuracies keep it. The state may lie anywhere, whether
   * or not inputs reach it. Its response is computed apart, in double, and the first state that is
   * not zero plans that.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   * @param initialState the m finite values of the state before the first sample
   */
  public void apply(double[] u, double[] y, double[] initialState) {
    int length = check(u, y);
    DoubleSignalState flow = newFlow(1, false);
    flow.reset(length, checkState(initialState));
    flow.process(u, 0, y, 0, length);
  }

  /**
   * Applies the system from a zero state, within larger arrays. Once the thread and the workspace
   * have served a signal as long, it allocates nothing.
   *
   * @param u holds the input, p × length
   * @param uOffset the index of the first input value
   * @param y holds the output, q × length
   * @param yOffset the index of the first output value
   * @param length L, in samples
   * @param workspace from this plan's {@link #newWorkspace()}
   */
  public void apply(
      double[] u, int uOffset, double[] y, int yOffset, int length, DoubleWorkspace workspace) {
    checkPiece(u, uOffset, y, yOffset, length, 1, 0);
    DoubleRun run = Check.present("workspace", workspace).runOf(this);
    run.reset(length);
    run.process(u, uOffset, y, yOffset, length);
  }

  /**
   * Applies the system to slices of one signal in parallel, on a strict plan to the same bits as on
   * one thread. Each slice first reads one to two windows of lead-in, so the signal should span
   * several windows.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   * @param executor runs all but one of the slices
   * @param threads how many threads may work, the calling one included
   */
  public void apply(double[] u, double[] y, Executor executor, int threads) {
    inSlices(u, y, check(u, y), 1, executor, threads);
  }

  private void inSlices(
      double[] u, double[] y, int length, int channels, Executor executor, int threads) {
    int[] bounds = Slices.bounds(engine.summary(), length, channels, threads);
    Tasks.run(
        executor,
        threads,
        bounds.length - 1,
        i -> engine.slice(u, y, channels, bounds[i], bounds[i + 1]));
  }

  /**
   * Applies a system of one input and one output to interleaved channels, each from a zero state.
   * Each channel gets what {@link #apply(double[], double[])} gives it, on a strict plan to
   * rounding, and nothing of the others, not even a NaN. The plan keeps the memory of the last
   * call, which under {@link Accuracy#stages} is a window of history. So a call with as many
   * channels and no more samples allocates nothing.
   *
   * @param u the input: channel c of sample l is {@code u[l * channels + c]}
   * @param y the output, of the same layout and length
   * @param channels 1 to 65,536
   */
  public void applyChannels(double[] u, double[] y, int channels) {
    int length = frames(u, y, channels);
    DoubleRun run = idleChannels.getAndSet(null);
    run = run == null || run.inputs != channels ? engine.open(channels, false) : run;
    run.reset(length);
    run.process(u, 0, y, 0, length);
    idleChannels.set(run);
  }

  /**
   * As {@link #applyChannels(double[], double[], int)}, on slices of time in parallel, on a strict
   * plan to the same bits.
   *
   * @param u the input: channel c of sample l is {@code u[l * channels + c]}
   * @param y the output, of the same layout and length
   * @param channels 1 to 65,536
   * @param executor runs all but one of the slices
   * @param threads how many threads may work, the calling one included
   */
  public void applyChannels(double[] u, double[] y, int channels, Executor executor, int threads) {
    inSlices(u, y, frames(u, y, channels), channels, executor, threads);
  }

  /**
   * {@return a stream of interleaved channels, at a zero state}
   *
   * @param channels 1 to 65,536
   */
  public DoubleChannelStream newChannelStream(int channels) {
    checkChannels(channels);
    return new DoubleChannelStream(this, channels, newFlow(channels, true));
  }

  /** Checks whole arrays of interleaved channels, and returns the samples in each channel. */
  int frames(double[] u, double[] y, int channels) {
    checkChannels(channels);
    int values = samples(u, y);
    if (values % channels != 0) {
      throw Check.bad("length of u", "a multiple of the " + channels + " channels", values);
    }
    checkPiece(u, 0, y, 0, values / channels, channels, 0);
    return values / channels;
  }

  /**
   * Applies the system anti-causally: to the reversed signal, with the result reversed again.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   */
  public void applyReverse(double[] u, double[] y) {
    int length = check(u, y);
    new DoubleWholeSignal(engine.start(length, 1))
        .backwards(u, y, length, DoubleWholeSignal.Into.OVERWRITE);
  }

  /**
   * Applies the plan's adjoint, to its accuracy. If g is a loss's gradient with respect to the
   * outputs, the result is its gradient with respect to the inputs. With several inputs or outputs,
   * the first call plans the transposed system.
   *
   * @param g values for the outputs, q × L
   * @param gradient gets the values for the inputs, p × L
   */
  public void applyAdjoint(double[] g, double[] gradient) {
    adjoint().applyReverse(g, gradient);
  }

  DoubleCascade adjoint() {
    DoubleCascade plan = system().inputs() == 1 && system().outputs() == 1 ? this : transposedPlan;
    if (plan == null) {
      plan = of(Adjoints.of(system()), accuracy(), options);
      transposedPlan = plan;
    }
    return plan;
  }

  /**
   * Applies the system from the state that it would have if the first sample had always been there,
   * as SciPy's filters do with {@code zi} times that sample.
   *
   * @param u the input, p × L
   * @param y the output, q × L
   * @throws IllegalArgumentException if the system has no {@link StateSpace#steadyGain()}
   */
  public void applySteady(double[] u, double[] y) {
    int length = check(u, y);
    DoubleSignalState flow = newFlow(1, false);
    flow.resetSteady(length, steadyGain());
    flow.process(u, 0, y, 0, length);
  }

  /**
   * Filters forwards and then backwards, as SciPy's {@code sosfiltfilt} and {@code filtfilt} do
   * with their default padding, which is 3·(m + 1) samples.
   *
   * @param u the input, longer than the padding
   * @param y the output, of the same length
   */
  public void applyZeroPhase(double[] u, double[] y) {
    DoubleZeroPhase.of(this).apply(u, y);
  }

  /**
   * As {@link #applyZeroPhase(double[], double[])}, with odd padding of a chosen length. {@link
   * DoubleZeroPhase} has the other kinds, and takes channels.
   *
   * @param u the input, longer than the padding
   * @param y the output, of the same length
   * @param padding the samples added at each end
   */
  public void applyZeroPhase(double[] u, double[] y, int padding) {
    DoubleZeroPhase.of(this, Padding.ODD, padding).apply(u, y);
  }

  /**
   * Applies the system to several signals, each from a zero state.
   *
   * @param u the inputs, of any lengths
   * @param y one output array for each
   */
  public void applyAll(double[][] u, double[][] y) {
    applyAll(u, y, Runnable::run, 1);
  }

  /**
   * Applies the system to several signals in parallel.
   *
   * @param u the inputs, of any lengths
   * @param y one output array for each
   * @param executor runs the work that the calling thread does not
   * @param threads how many threads may work, the calling one included
   */
  public void applyAll(double[][] u, double[][] y, Executor executor, int threads) {
    DoubleBank.of(Collections.nCopies(Check.present("u", u).length, this))
        .apply(u, y, executor, threads);
  }

  /**
   * Computes the state that each output reads, from a zero state. The first call plans the system
   * with C = I, so a tolerance is then relative to the gain of the states. A long filter, a sparse
   * model or a large join is stepped instead.
   *
   * @param u the input, p × L
   * @param x the states, m × L
   */
  public void states(double[] u, double[] x) {
    samples(Check.present("u", u).length, "x", system().states(), Check.present("x", x).length);
    if (system().states() > 0 && !stepsToStates(u, x, new BandMatrix(system().states(), 1))) {
      statesPlan(x).apply(u, x);
    }
  }

  /**
   * As {@link #states(double[], double[])}, from a given state.
   *
   * @param u the input, p × L
   * @param x the states, m × L
   * @param initialState the m finite values of the state before the first sample
   */
  public void states(double[] u, double[] x, double[] initialState) {
    samples(Check.present("u", u).length, "x", system().states(), Check.present("x", x).length);
    BandMatrix start = checkState(initialState).high();
    if (system().states() > 0 && !stepsToStates(u, x, start)) {
      statesPlan(x).apply(u, x, initialState);
    }
  }

  private boolean stepsToStates(double[] u, double[] x, BandMatrix start) {
    checkPiece(u.length, 0, Integer.MAX_VALUE, 0, u.length / system().inputs(), 1, u == x, 0);
    return DoubleSteppedStates.computeIfLarge(system(), accuracy().window(), u, x, start);
  }

  /** {@return a stream at a zero state} */
  public DoubleStream newStream() {
    return new DoubleStream(this, newFlow(1, true));
  }

  /**
   * {@return a stream at a given state}
   *
   * @param initialState as for {@link #apply(double[], double[], double[])}
   */
  public DoubleStream newStream(double[] initialState) {
    DoubleStream stream = newStream();
    stream.reset(initialState);
    return stream;
  }

  /** {@return a workspace for one thread at a time} */
  public DoubleWorkspace newWorkspace() {
    return new DoubleWorkspace(this);
  }

  @Override
  boolean rehearse() {
    return Heap.tried("warming up", () -> DoubleWarmUp.run(this));
  }

  private DoubleCascade statesPlan(double[] x) {
    DoubleCascade plan = statesPlan;
    int m = system().states();
    if (plan == null || plan.maxLength() < Math.min(maxLength(), x.length / m)) {
      // All the states of a sparse system are found by stepping, which needs a length.
      boolean steps = Matrices.deferred(system().a()) != null && maxLength() == Long.MAX_VALUE;
      StateSpace all = system().withOutput(Matrix.banded(m, m, 0, 0, (i, j) -> 1));
      plan = of(all, steps ? accuracy().withMaxLength(x.length / m) : accuracy(), options);
      statesPlan = plan;
    }
    return plan;
  }

  /** Checks a whole signal, and returns its length. */
  int check(double[] u, double[] y) {
    int length = samples(u, y);
    checkPiece(u, 0, y, 0, length, 1, 0);
    return length;
  }

  int samples(double[] u, double[] y) {
    return samples(
        Check.present("u", u).length, "y", system().outputs(), Check.present("y", y).length);
  }

  void checkPiece(
      double[] u, int uOffset, double[] y, int yOffset, int length, int channels, long position) {
    checkPiece(
        Check.present("u", u).length,
        uOffset,
        Check.present("y", y).length,
        yOffset,
        length,
        channels,
        u == y,
        position);
  }

  /** Returns a flow at a zero state. */
  DoubleSignalState newFlow(int channels, boolean tracksState) {
    DoubleSignalState flow =
        new DoubleSignalState(engine, system(), channels, accuracy().window(), tracksState);
    flow.reset(maxLength());
    return flow;
  }

  /** Returns a state as a column. */
  DdMatrix checkState(double[] state) {
    int m = system().states();
    Check.range("length of initialState", Check.present("initialState", state).length, m, m);
    for (int i = 0; i < m; i++) {
      if (!Double.isFinite(state[i])) {
        throw Check.bad("initialState[" + i + "]", "a finite number", state[i]);
      }
    }
    return DdMatrix.of(BandMatrix.of(m, 1, (i, j) -> state[i]));
  }
}
