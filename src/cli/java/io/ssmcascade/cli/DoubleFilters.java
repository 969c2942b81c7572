package io.ssmcascade.cli;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleChannelStream;
import io.ssmcascade.DoubleDecimator;
import io.ssmcascade.DoubleStream;
import io.ssmcascade.DoubleTwoSided;
import io.ssmcascade.DoubleZeroPhase;
import io.ssmcascade.operator.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts a plan's calls together into what a job does with each piece of its signal. */
@SuppressWarnings("cast") // The twin needs it.
record DoubleFilters(Job.Task task, Job.Layout layout) {
  /** Turns n samples into outputs, and returns how many those are. */
  interface Filter {
    int apply(double[] u, double[] y, int n);
  }

  /**
   * Returns the filter of a single plan, or shares several out among the channels. Four plans on
   * two channels go from left to left, left to right, right to left and right to right.
   */
  <P> Filter of(List<P> plans, BiFunction<DoubleFilters, P, Filter> use) {
    if (plans.size() == 1) {
      return use.apply(this, plans.get(0));
    }
    int parts = layout.parts() ? 2 : 1;
    int width = layout.channels();
    boolean crossed = plans.size() * parts > width;
    DoubleFilters one =
        new DoubleFilters(
            task,
            new Job.Layout(
                parts, layout.parts(), layout.padding(), layout.padLength(), layout.every()));
    List<Filter> filters = plans.stream().map(plan -> use.apply(one, plan)).toList();
    return (u, y, n) -> {
      double[] in = new double[n * parts];
      double[] out = new double[n * parts];
      Arrays.fill(y, 0);
      int count = 0;
      for (int k = 0; k < filters.size(); k++) {
        int from = parts * (crossed ? k / 2 : k);
        int to = parts * (crossed ? k % 2 : k);
        for (int j = 0; j < parts; j++) {
          copy(u, from + j, width, in, j, parts, n);
        }
        count = filters.get(k).apply(in, out, n);
        for (int j = 0; j < parts; j++) {
          for (int l = 0; l < count; l++) {
            y[l * width + to + j] += out[l * parts + j];
          }
        }
      }
      return count;
    };
  }

  Filter of(DoubleTwoSided plan) {
    return thinned(byChannels(c -> whole(plan::apply)));
  }

  Filter of(DoubleCascade plan) {
    boolean together =
        layout.channels() > 1 && plan.system().inputs() + plan.system().outputs() == 2;
    if (task.direction() == Job.Direction.ZERO_PHASE) {
      DoubleZeroPhase both = DoubleZeroPhase.of(plan, layout.padding(), layout.padLength());
      return thinned(
          together
              ? whole((u, y) -> both.applyChannels(u, y, layout.channels()))
              : byChannels(c -> whole(both::apply)));
    }
    boolean fromState = task.initialState() != null || (task.ramp() != null && !task.steady());
    if (layout.every() > 1
        && !fromState
        && !task.steady()
        && task.direction() == Job.Direction.FORWARDS) {
      DoubleDecimator decimator = DoubleDecimator.of(plan, layout.every());
      return byChannels(
          c -> {
            DoubleDecimator.Stream stream = decimator.newStream();
            return (u, y, n) -> stream.process(u, 0, y, 0, n);
          });
    }
    Filter forwards =
        together && !fromState
            ? together(plan.newChannelStream(layout.channels()))
            : byChannels(c -> alone(plan.newStream(), c, fromState));
    return thinned(task.direction() == Job.Direction.REVERSE ? reversed(forwards) : forwards);
  }

  private static Filter whole(BiConsumer<double[], double[]> call) {
    return (u, y, n) -> {
      call.accept(u, y);
      return n;
    };
  }

  private Filter together(DoubleChannelStream stream) {
    if (task.steady()) {
      stream.resetSteady();
    }
    return (u, y, n) -> {
      stream.process(u, 0, y, 0, n);
      return n;
    };
  }

  private Filter alone(DoubleStream stream, int channel, boolean fromState) {
    if (task.steady()) {
      stream.resetSteady();
    }
    return (u, y, n) -> {
      if (fromState && stream.position() == 0) {
        stream.reset(start(u, layout.parts() && channel % 2 == 1 ? null : task.initialState()));
      }
      stream.process(u, 0, y, 0, n);
      return n;
    };
  }

  /** Returns the initial state, less any ramp's share of the first sample. */
  private double[] start(double[] first, @Nullable Matrix initial) {
    Matrix ramp = task.ramp();
    double[] state = new double[task.system().states()];
    for (int i = 0; i < state.length; i++) {
      double share = 0;
      for (int j = 0; ramp != null && j < ramp.columns(); j++) {
        share += ramp.get(i, j) * first[j];
      }
      state[i] = (double) ((initial == null ? 0 : initial.get(i, 0)) - share);
    }
    return state;
  }

  /** Gives each channel a filter of its own. */
  private Filter byChannels(IntFunction<Filter> source) {
    int channels = layout.channels();
    List<Filter> filters = IntStream.range(0, channels).mapToObj(source).toList();
    int p = task.system().inputs();
    int q = task.system().outputs();
    return channels == 1
        ? filters.get(0)
        : (u, y, n) -> {
          double[] in = new double[n * p];
          double[] out = new double[n * q];
          int count = 0;
          for (int c = 0; c < channels; c++) {
            for (int j = 0; j < p; j++) {
              copy(u, layout.place(c, j, p), p * channels, in, j, p, n);
            }
            count = filters.get(c).apply(in, out, n);
            for (int i = 0; i < q; i++) {
              copy(out, i, q, y, layout.place(c, i, q), q * channels, count);
            }
          }
          return count;
        };
  }

  private static void copy(
      double[] from, int fromAt, int fromStep, double[] to, int toAt, int toStep, int count) {
    for (int l = 0; l < count; l++) {
      to[toAt + l * toStep] = from[fromAt + l * fromStep];
    }
  }

  /** Keeps every so many outputs of a filter that gives them all. */
  private Filter thinned(Filter all) {
    int width = task.system().outputs() * layout.channels();
    long[] taken = {0};
    return layout.every() == 1
        ? all
        : (u, y, n) -> {
          all.apply(u, y, n);
          int count = 0;
          for (long l = Math.floorMod(-taken[0], layout.every()); l < n; l += layout.every()) {
            System.arraycopy(y, (int) l * width, y, count++ * width, width);
          }
          taken[0] += n;
          return count;
        };
  }

  private Filter reversed(Filter forwards) {
    return (u, y, n) -> {
      reverse(u, u.length / n);
      forwards.apply(u, y, n);
      reverse(y, y.length / n);
      return n;
    };
  }

  private static void reverse(double[] values, int width) {
    for (int low = 0, high = values.length - width; low < high; low += width, high -= width) {
      for (int j = 0; j < width; j++) {
        var saved = values[low + j];
        values[low + j] = values[high + j];
        values[high + j] = saved;
      }
    }
  }
}
