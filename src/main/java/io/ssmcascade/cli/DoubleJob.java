package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleChannelStream;
import io.ssmcascade.DoubleStream;
import io.ssmcascade.DoubleTwoSided;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A job on {@code double[]}. */
@SuppressWarnings("cast") // The twin needs them.
final class DoubleJob implements Job {
  /** Values of input or output in one piece. */
  private static final int PIECE = 1 << 17;

  /** Turns n samples into their outputs. */
  private interface Filter {
    void apply(double[] u, double[] y, int n);
  }

  private final Task task;
  private final int channels;
  private final int p;
  private final int q;
  private final Supplier<String> description;
  private final Filter filter;

  /** The samples over which a NaN in the signal may spoil the outputs. */
  private final long memory;

  private @Nullable Filter stream;

  DoubleJob(Task task, int channels, Accuracy accuracy, PlanOptions options) {
    this.task = task;
    this.channels = channels;
    p = task.system().inputs() * channels;
    q = task.system().outputs() * channels;
    DoubleCascade plan = DoubleCascade.of(task.system(), accuracy, options);
    description = plan::describe;
    memory = plan.memory();
    filter =
        task.direction() == Direction.ZERO_PHASE
            ? byChannels(plan::applyZeroPhase)
            : (u, y, n) -> forwards(plan, u, y, n);
  }

  /** Plans a two-sided job. */
  DoubleJob(Task task, int channels, double tolerance) {
    this.task = task;
    this.channels = channels;
    p = task.system().inputs() * channels;
    q = task.system().outputs() * channels;
    DoubleTwoSided plan = DoubleTwoSided.of(task.system(), tolerance);
    description =
        () ->
            plan
                + "\nerror bound "
                + plan.errorBound()
                + ", rounding estimate "
                + plan.roundingEstimate();
    memory = 0;
    filter = byChannels(plan::apply);
  }

  @Override
  public String describe() {
    return description.get();
  }

  private Filter byChannels(BiConsumer<double[], double[]> whole) {
    return (u, y, n) -> {
      if (channels == 1) {
        whole.accept(u, y);
        return;
      }
      double[] in = new double[n];
      double[] out = new double[n];
      for (int c = 0; c < channels; c++) {
        for (int l = 0; l < n; l++) {
          in[l] = u[l * channels + c];
        }
        whole.accept(in, out);
        for (int l = 0; l < n; l++) {
          y[l * channels + c] = out[l];
        }
      }
    };
  }

  private void forwards(DoubleCascade plan, double[] u, double[] y, int n) {
    if (stream == null) {
      stream = start(plan, Arrays.copyOf(u, p));
    }
    stream.apply(u, y, n);
  }

  /** Returns a stream for a signal with this first sample. */
  private Filter start(DoubleCascade plan, double[] first) {
    Filter plain;
    if (task.initialState() != null || (task.ramp() != null && task.steadyGain() == null)) {
      plain = fromStates(plan, first);
    } else if (channels > 1) {
      DoubleChannelStream all = plan.newChannelStream(channels);
      plain = (u, y, n) -> all.process(u, 0, y, 0, n);
    } else {
      DoubleStream one = plan.newStream();
      plain = (u, y, n) -> one.process(u, 0, y, 0, n);
    }
    Matrix gain = task.steadyGain();
    if (gain == null) {
      return plain;
    }
    double[] settled = new double[q];
    for (int i = 0; i < q; i++) {
      settled[i] = (double) row(gain, i % gain.rows(), first, i / gain.rows());
    }
    return (u, y, n) -> {
      for (int i = 0; i < n * p; i++) {
        u[i] -= first[i % p];
      }
      plain.apply(u, y, n);
      for (int i = 0; i < n * q; i++) {
        y[i] += settled[i % q];
      }
    };
  }

  /** Gives each channel a stream of its own, from the initial state less any ramp's share. */
  private Filter fromStates(DoubleCascade plan, double[] first) {
    Matrix initial = task.initialState();
    Matrix ramp = task.ramp();
    List<DoubleStream> streams = new ArrayList<>();
    double[] state = new double[plan.system().states()];
    for (int c = 0; c < channels; c++) {
      for (int i = 0; i < state.length; i++) {
        state[i] =
            (double)
                ((initial == null ? 0 : initial.get(i, 0))
                    - (ramp == null ? 0 : row(ramp, i, first, c)));
      }
      streams.add(plan.newStream(state));
    }
    if (channels == 1) {
      return (u, y, n) -> streams.get(0).process(u, 0, y, 0, n);
    }
    return (u, y, n) -> {
      Iterator<DoubleStream> next = streams.iterator();
      byChannels((in, out) -> next.next().process(in, out)).apply(u, y, n);
    };
  }

  private static double row(Matrix a, int i, double[] sample, int channel) {
    double sum = 0;
    for (int j = 0; j < a.columns(); j++) {
      sum += a.get(i, j) * sample[channel * a.columns() + j];
    }
    return sum;
  }

  @Override
  public void run(Signal signal, Sink seen, Sink out, Progress progress) throws IOException {
    long length = signal.length();
    int piece = (int) Math.min(length, Integer.highestOneBit(Math.max(1, PIECE / Math.max(p, q))));
    int held = task.direction() == Direction.FORWARDS ? piece : whole(length);
    double[] u = new double[held * p];
    double[] y = new double[held * q];
    var values = Job.newValues(piece * q);
    // Outputs before this sample may owe a NaN to one in the signal.
    long spoiled = 0;
    for (long done = 0; done < length; done += held) {
      int count = (int) Math.min(held, length - done);
      long excused = spoiled;
      long firstBad = Long.MAX_VALUE;
      for (int at = 0; at < count; at += piece) {
        int part = Math.min(piece, count - at);
        var read = signal.read(done + at, part);
        seen.write(read, part);
        for (int i = 0; i < part * p; i++) {
          u[at * p + i] = (double) read[i];
          if (!(Math.abs(read[i]) < Double.POSITIVE_INFINITY)) {
            long sample = done + at + i / p;
            firstBad = task.direction() == Direction.FORWARDS ? Math.min(firstBad, sample) : 0;
            spoiled =
                task.direction() == Direction.FORWARDS && task.steadyGain() == null
                    ? sample + memory
                    : length;
          }
        }
      }
      reverseIfAsked(u, p);
      filter.apply(u, y, count);
      reverseIfAsked(y, q);
      for (int at = 0; at < count; at += piece) {
        int part = Math.min(piece, count - at);
        for (int i = 0; i < part * q; i++) {
          values[i] = y[at * q + i];
          if (!Double.isFinite(y[at * q + i])) {
            long sample = done + at + i / q;
            if (sample >= excused && (sample < firstBad || sample >= spoiled)) {
              throw overflow(sample);
            }
          }
        }
        out.write(values, part);
      }
      progress.show(done + count);
    }
  }

  /** Refuses a signal that half the heap cannot hold with its outputs. */
  private int whole(long length) {
    long bytes = length * (p + q + (channels > 1 ? 2 : 0)) * Double.BYTES;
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

  private void reverseIfAsked(double[] values, int width) {
    for (int low = 0, high = values.length - width;
        task.direction() == Direction.REVERSE && low < high;
        low += width, high -= width) {
      for (int j = 0; j < width; j++) {
        var saved = values[low + j];
        values[low + j] = values[high + j];
        values[high + j] = saved;
      }
    }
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
