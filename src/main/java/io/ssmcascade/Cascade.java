package io.ssmcascade;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Warnings;
import io.ssmcascade.planner.Choice;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@link DoubleCascade} and {@link FloatCascade} share: the facts about a plan. A plan is
 * immutable, and may be used by several threads at once.
 */
public abstract sealed class Cascade permits DoubleCascade, FloatCascade {
  private final StateSpace system;
  private final Accuracy accuracy;
  private final PlanSummary summary;
  private final Choice choice;
  private final int inputs;
  private final int outputs;
  private final long bytes;
  private final int elementBytes;
  private volatile @Nullable Matrix steadyGain;
  private volatile boolean warm;
  private volatile double errorBound = Double.NaN;

  Cascade(
      StateSpace system,
      Accuracy accuracy,
      PlanSummary summary,
      Choice choice,
      long bytes,
      int elementBytes) {
    this.choice = choice;
    this.system = system;
    this.accuracy = accuracy;
    this.summary = summary;
    inputs = system.inputs();
    outputs = system.outputs();
    this.bytes = bytes;
    this.elementBytes = elementBytes;
  }

  /**
   * Returns once this plan's calls, streams and channel streams run at full speed. Call it before
   * work that cannot wait for the JVM's compiler, such as an audio callback. It runs the plan on
   * made-up signals on the calling thread, and gives up after three seconds or when that thread is
   * interrupted. Once it has succeeded it returns at once.
   */
  public final void warmUp() {
    warm = warm || rehearse();
  }

  /** Returns whether it succeeded. */
  abstract boolean rehearse();

  /** {@return the system that was planned} */
  public StateSpace system() {
    return system;
  }

  /** {@return the accuracy that was asked for} */
  public Accuracy accuracy() {
    return accuracy;
  }

  /** {@return S; the plan keeps at least the lags below the window 2^S} */
  public int stages() {
    return summary.stages();
  }

  /**
   * Returns a bound for which max|y − naive sum| ≤ bound · max|u|, apart from rounding. It covers
   * the window and all compression. For {@link Accuracy#stages} the first call squares Ā again to
   * find it, and it is infinite if the powers do not decay.
   *
   * @return the bound
   */
  public double errorBound() {
    double bound = errorBound;
    if (Double.isNaN(bound)) {
      bound = summary.errorBound().getAsDouble();
      errorBound = bound;
    }
    return bound;
  }

  /**
   * Returns an estimate of what rounding adds: max|y − naive sum| is at most about ({@link
   * #errorBound()} + estimate) · max|u|, from a zero state. Unlike the bound it is not proved, and
   * it is typically tens of times the true error.
   *
   * @return the estimate
   */
  public double roundingEstimate() {
    return summary.roundingEstimate();
  }

  /**
   * Returns the number of samples after which an input no longer matters. A slice of a signal can
   * be computed alone from this much lead-in. On a strict plan, a NaN or a rounding error is gone
   * by then too.
   *
   * @return for the cascade's schedules, at most twice the window, or 128 if that is more; other
   *     methods can take several times that. A long filter keeps a number of lags that is no power
   *     of two, and may remember a few times as long. Parts in series add their memories.
   */
  public long memory() {
    return summary.memory();
  }

  /** {@return the most samples in one signal, or {@code Long.MAX_VALUE} if there is no limit} */
  public long maxLength() {
    return summary.maxLength();
  }

  /** {@return the schedule in use} */
  public Schedule schedule() {
    return Schedule.valueOf(summary.kind().name());
  }

  /** {@return the sizes of the nested chunks, shortest first; empty for the other schedules} */
  public List<Integer> chunkSizes() {
    return summary.chunkSizes();
  }

  /** {@return the powers of Ā that the plan applies, lowest first} */
  public List<PowerReport> powers() {
    return IntStream.range(0, summary.powers().size())
        .mapToObj(
            i -> new PowerReport(summary.firstPower() + i, summary.powers().get(i), elementBytes))
        .toList();
  }

  /** {@return the size of the plan's matrices, the system's own aside} */
  public long bytes() {
    return bytes;
  }

  /** {@return the plan's choices in lines for people, of which a warning starts with "warning"} */
  public String describe() {
    return Stream.concat(
            Stream.of(
                toString(),
                String.format(
                    Locale.ROOT,
                    "error bound %.3g, rounding estimate %.3g, order %d, memory %d samples, %d bytes",
                    errorBound(),
                    roundingEstimate(),
                    summary.order(),
                    memory(),
                    bytes),
                choice.describe()),
            Stream.concat(
                Stream.of(summary.method()).filter(line -> !line.isEmpty()),
                Stream.concat(
                    Warnings.of(system).stream(), powers().stream().map(PowerReport::toString))))
        .collect(Collectors.joining("\n"));
  }

  /** {@return why the planner chose its method, in a line for people about each one that it has} */
  public String explain() {
    return choice.explain();
  }

  /** Returns the name of the solver that runs single signals. */
  String method() {
    return choice.method();
  }

  @Override
  public String toString() {
    if (summary.powers().isEmpty() && !summary.method().isEmpty()) {
      return system + "; " + accuracy + "; a window of 2^" + stages() + " by " + method();
    }
    String chunks = chunkSizes().isEmpty() ? "" : " of " + chunkSizes();
    return system + "; " + accuracy + "; " + stages() + " stages by " + schedule() + chunks;
  }

  /** Returns the samples in a whole array of input, given the output array's rows and length. */
  int samples(int inputLength, String output, int rows, int outputLength) {
    int p = system.inputs();
    if (inputLength % p != 0) {
      throw Check.bad("length of u", "a multiple of the " + p + " inputs", inputLength);
    }
    if (outputLength != (long) (inputLength / p) * rows) {
      throw Check.bad(
          "length of " + output,
          (long) (inputLength / p) * rows + " (" + rows + " x " + inputLength / p + ")",
          outputLength);
    }
    return inputLength / p;
  }

  Matrix steadyGain() {
    Matrix gain = steadyGain;
    if (gain == null) {
      gain = system.steadyGain();
      steadyGain = gain;
    }
    return gain;
  }

  void checkChannels(int channels) {
    Check.range("channels", channels, 1, Limits.CHANNELS);
    if (inputs != 1 || outputs != 1) {
      throw Check.bad("system", "one input and one output", system);
    }
  }

  /** Checks a piece of a signal, which follows {@code position} earlier samples. */
  void checkPiece(
      int uLength,
      int uOffset,
      int yLength,
      int yOffset,
      int length,
      int channels,
      boolean sameArray,
      long position) {
    // One test passes the usual piece, for which the checks below would take as long as the filter.
    long values = (long) length * channels;
    if ((length | uOffset | yOffset) >= 0
        && !sameArray
        && uOffset + values * inputs <= uLength
        && yOffset + values * outputs <= yLength
        && length <= summary.maxLength() - position) {
      return;
    }
    Check.range("length", length, 0, Integer.MAX_VALUE);
    int p = inputs * channels;
    int q = outputs * channels;
    long uEnd = Check.block("u", uLength, uOffset, p, length, p);
    long yEnd = Check.block("y", yLength, yOffset, q, length, q);
    if (sameArray && uOffset < yEnd && yOffset < uEnd) {
      throw Check.bad("y", "a range apart from u", "one that overlaps u");
    }
    if (length > maxLength() - position) {
      throw Check.bad(
          "length of the signal",
          "at most " + maxLength() + " samples for this plan (" + accuracy + ")",
          position + length);
    }
  }
}
