package io.ssmcascade.engine.bank;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.bank.DoubleLanes;
import io.ssmcascade.packing.DoubleRounding;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Up to a vector of diagonal channels, one in each lane. A long sequence from a zero state is
 * convolved, and all else takes the recurrence.
 */
final class DoubleModalGroup extends DoubleGroup {
  /** The most modes of any member. */
  final int modes;

  /** The values in the states of one sequence. */
  final int stateSize;

  /** Whether any member needs an anchor; see {@link ModalPlan}. */
  final boolean isAnchored;

  /** The samples that a run takes at a time, and after which it is anchored. */
  final int period;

  /** The samples after which no state keeps anything of an input. */
  final long stateMemory;

  /** Whether a tile can read its columns where they lie. */
  final boolean isVector;

  final ModalLanes lanes;
  final double[] coefficients;
  final double[] powers;

  private final DoubleLaneConvolution convolution;
  private final AtomicReference<@Nullable DoubleModalRun> idle = new AtomicReference<>();

  DoubleModalGroup(int[] columns, List<DoubleChannel> channels) {
    super(columns);
    isVector = DoubleLanes.isVector(columns);
    List<ModalPlan> plans =
        Arrays.stream(columns)
            .mapToObj(c -> (ModalPlan) Objects.requireNonNull(channels.get(c).response()))
            .toList();
    modes = plans.stream().mapToInt(plan -> plan.modes.list().size()).max().orElseThrow();
    stateSize = 2 * modes * DoubleKernels.LANES;
    int shortest = plans.stream().mapToInt(plan -> plan.period).min().orElseThrow();
    isAnchored = shortest != ModalPlan.UNANCHORED;
    period = Math.min(shortest, BankTuning.LONGEST_PERIOD);
    stateMemory = plans.stream().mapToLong(plan -> plan.stateMemory).max().orElseThrow();
    lanes =
        new ModalLanes(
            plans.stream().map(plan -> plan.modes).toList(), DoubleKernels.LANES, modes, period);
    coefficients = rounded(lanes.coefficients.length, i -> lanes.coefficients[i]);
    powers = rounded(lanes.powers.length, i -> lanes.powers[i]);
    convolution = new DoubleLaneConvolution(columns, plans);
  }

  private static double[] rounded(int length, IntToDoubleFunction exact) {
    double[] values = new double[length];
    for (int i = 0; i < length; i++) {
      DoubleRounding.round(exact.applyAsDouble(i), values, i);
    }
    DoubleRounding.flush(values);
    return values;
  }

  @Override
  void apply(double[] u, double[] y, int at, int stride, int length) {
    if (convolution.cycles(length) < cyclesToStep() * length) {
      convolve(u, y, at, stride, length);
    } else {
      step(u, y, at, stride, length);
    }
  }

  /** Returns whether a stream's first piece is best convolved, with its state found apart. */
  boolean convolvesPrompt(int length) {
    double advancing = BankTuning.ADVANCE_CYCLES * modes * (double) Math.min(length, stateMemory);
    return convolution.cycles(length) + advancing < cyclesToStep() * length;
  }

  private double cyclesToStep() {
    double each = BankTuning.STEP_CYCLES + (isAnchored ? BankTuning.ADVANCE_CYCLES : 0);
    return BankTuning.SAMPLE_CYCLES + each * modes;
  }

  void convolve(double[] u, double[] y, int at, int stride, int length) {
    long spoiled = convolution.apply(u, y, at, stride, length);
    if (spoiled != 0) {
      convolution.mend(spoiled, y, at, stride, length, () -> step(u, y, at, stride, length));
    }
  }

  private void step(double[] u, double[] y, int at, int stride, int length) {
    DoubleModalRun run = idle.getAndSet(null);
    if (run == null) {
      run = new DoubleModalRun(this);
    }
    run.reset();
    run.step(u, y, at, stride, length);
    idle.set(run);
  }

  @Override
  void process(Run[] runs, int from, int to, double[] u, double[] y, int stride, int n) {
    int b = from;
    for (; n == 1 && isVector && b + 1 < to; b += 2) {
      ((DoubleModalRun) runs[b])
          .stepWith((DoubleModalRun) runs[b + 1], u, y, b * stride + columns[0], stride);
    }
    super.process(runs, b, to, u, y, stride, n);
  }

  @Override
  Run newRun() {
    return new DoubleModalRun(this);
  }
}
