package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleTwoSided;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A job on {@code double[]}. */
final class DoubleJob implements Job {
  /** Values of input or output in one piece. */
  private static final int PIECE = 1 << 15;

  private final Task task;
  private final Layout layout;
  private final int p;
  private final int q;
  private final Supplier<String> description;
  private final DoubleFilters.Filter filter;

  /** Whether a NaN in the signal spoils no earlier output, and none after the plan's memory. */
  private final boolean confined;

  private final long memory;

  /** Plans a job that goes one way, or forwards and back. */
  static Job of(Task task, Layout layout, Accuracy accuracy, PlanOptions options) {
    List<DoubleCascade> plans =
        task.systems().stream().map(system -> DoubleCascade.of(system, accuracy, options)).toList();
    return new DoubleJob(
        task,
        layout,
        new DoubleFilters(task, layout).of(plans, DoubleFilters::of),
        options.isStrict(),
        plans.stream().mapToLong(DoubleCascade::memory).max().orElseThrow(),
        () -> plans.stream().map(DoubleCascade::describe).collect(Collectors.joining("\n")));
  }

  static Job twoSided(Task task, Layout layout, double tolerance) {
    List<DoubleTwoSided> plans =
        task.systems().stream().map(system -> DoubleTwoSided.of(system, tolerance)).toList();
    return new DoubleJob(
        task,
        layout,
        new DoubleFilters(task, layout).of(plans, DoubleFilters::of),
        false,
        0,
        () -> plans.stream().map(DoubleJob::describe).collect(Collectors.joining("\n")));
  }

  private static String describe(DoubleTwoSided plan) {
    return plan
        + "\nerror bound "
        + plan.errorBound()
        + ", rounding estimate "
        + plan.roundingEstimate();
  }

  private DoubleJob(
      Task task,
      Layout layout,
      DoubleFilters.Filter filter,
      boolean strict,
      long memory,
      Supplier<String> description) {
    this.task = task;
    this.layout = layout;
    this.filter = filter;
    confined = strict && task.direction() == Direction.FORWARDS;
    // A decimator's own plan may have longer chunks.
    this.memory = layout.every() == 1 ? memory : Math.max(4 * memory, 256L * layout.every());
    this.description = description;
    p = task.system().inputs() * layout.channels();
    q = task.system().outputs() * layout.channels();
  }

  @Override
  public String describe() {
    return description.get();
  }

  @Override
  public void run(Signal signal, Sink seen, Sink out, Progress progress) throws IOException {
    long length = signal.length();
    int piece = (int) Math.min(length, Integer.highestOneBit(Math.max(1, PIECE / Math.max(p, q))));
    int held = task.direction() == Direction.FORWARDS ? piece : whole(length);
    double[] u = new double[held * p];
    double[] y = new double[held * q];
    var values = Copies.newValues(piece * q);
    // Outputs before this sample may owe a NaN to one in the signal.
    long spoiled = 0;
    long written = 0;
    for (long done = 0; done < length; done += held) {
      int count = (int) Math.min(held, length - done);
      long excused = spoiled;
      long firstBad = Long.MAX_VALUE;
      for (int at = 0; at < count; at += piece) {
        int part = Math.min(piece, count - at);
        var read = signal.read(done + at, part);
        seen.write(read, part);
        boolean finite = Copies.copy(read, 0, u, at * p, part * p);
        for (int i = 0; !finite && i < part * p; i++) {
          if (!(Math.abs(read[i]) < Double.POSITIVE_INFINITY)) {
            long sample = done + at + i / p;
            firstBad = confined ? Math.min(firstBad, sample) : 0;
            spoiled = confined ? sample + memory : length;
          }
        }
      }
      int outputs = filter.apply(u, y, count);
      for (int at = 0; at < outputs; at += piece) {
        int part = Math.min(piece, outputs - at);
        boolean finite = Copies.copy(y, at * q, values, 0, part * q);
        for (int i = 0; !finite && i < part * q; i++) {
          long sample = (written + at + i / q) * layout.every();
          if (!Double.isFinite(y[at * q + i])
              && sample >= excused
              && (sample < firstBad || sample >= spoiled)) {
            throw overflow(sample);
          }
        }
        out.write(values, part);
      }
      written += outputs;
      progress.show(done + count);
    }
  }

  /** Refuses a signal that half the heap cannot hold with its outputs. */
  private int whole(long length) {
    long bytes = length * (p + q + (layout.channels() > 1 ? 2 : 0)) * Double.BYTES;
    if (length * Math.max(p, q) > Integer.MAX_VALUE - 8
        || bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw new IllegalArgumentException(
          "--reverse, --zero-phase and --two-sided hold the signal in memory, up to 2^31 values; this one needs a heap of "
              + (1 + (bytes >> 19))
              + " MB, as with JAVA_OPTS=-Xmx"
              + (1 + (bytes >> 29))
              + "g");
    }
    return (int) length;
  }

  private static ArithmeticException overflow(long sample) {
    return new ArithmeticException(
        "the output overflows "
            + Double.TYPE
            + " at sample "
            + sample
            + ", although the signal is finite there; the system grows, or the values are too large."
            + " Scale the signal, or keep a fixed window with --stages");
  }
}
