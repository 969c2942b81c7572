package io.ssmcascade.testing;

import io.ssmcascade.model.StateSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** Systems wired in series and in parallel, with the plain recurrence of each as the oracle. */
public record Rig(StateSpace system, Recurrence recurrence) {
  /** Takes one sample, updates the states from an index on, and returns the outputs. */
  public interface Recurrence {
    double[] step(double[] u, double[] x, int first);
  }

  /** Returns b / a for a[0] = 1, whose states are the last values of u / a, newest first. */
  public static Rig filter(double[] b, double[] a) {
    int m = Math.max(a.length, b.length) - 1;
    int[] feedback = lags(a);
    int[] forward = lags(b);
    return new Rig(
        StateSpace.ofTransferFunction(b, a),
        (u, x, first) -> {
          double w = u[0];
          for (int k : feedback) {
            w -= a[k] * x[first + k - 1];
          }
          double y = b[0] * w;
          for (int k : forward) {
            y += b[k] * x[first + k - 1];
          }
          if (m > 0) {
            System.arraycopy(x, first, x, first + 1, m - 1);
            x[first] = w;
          }
          return new double[] {y};
        });
  }

  private static int[] lags(double[] polynomial) {
    return IntStream.range(1, polynomial.length).filter(k -> polynomial[k] != 0).toArray();
  }

  /** Returns a system of any shape and timing. */
  public static Rig of(Model model) {
    return new Rig(
        model.system(),
        (u, x, first) -> {
          double[] before = Arrays.copyOfRange(x, first, first + model.m());
          double[] after = sum(Plain.times(model.a(), before), Plain.times(model.b(), u));
          System.arraycopy(after, 0, x, first, after.length);
          return sum(
              Plain.times(model.c(), model.outputFirst() ? before : after),
              Plain.times(model.d(), u));
        });
  }

  private static double[] sum(double[] first, double[] second) {
    Arrays.setAll(first, i -> first[i] + second[i]);
    return first;
  }

  /** Returns first + last·z^−lag. */
  public static double[] ends(double first, int lag, double last) {
    double[] polynomial = new double[lag + 1];
    polynomial[0] = first;
    polynomial[lag] = last;
    return polynomial;
  }

  public static Rig comb(int lag, double feedback) {
    return filter(ends(0, lag, 1), ends(1, lag, -feedback));
  }

  public static Rig allpass(int lag, double gain) {
    return filter(ends(-gain, lag, 1), ends(1, lag, -gain));
  }

  /** Returns an FIR filter of noise that fades. */
  public static Rig taps(int count, Random random) {
    double[] b = new double[count];
    Arrays.setAll(b, k -> random.nextGaussian() * Math.exp(-4.0 * k / count));
    return filter(b, new double[] {1});
  }

  public static Rig biquad() {
    return filter(new double[] {1.05, -1.89, 0.855}, new double[] {1, -1.89, 0.905});
  }

  /** Returns Schroeder's reverb: combs side by side, and then two allpasses. */
  public static Rig reverb(int[] combs, int[] allpasses) {
    List<Rig> stages = new ArrayList<>();
    stages.add(fold(Arrays.stream(combs).mapToObj(lag -> comb(lag, 0.8)).toList(), Rig::plus));
    Arrays.stream(allpasses).forEach(lag -> stages.add(allpass(lag, 0.7)));
    return fold(stages, Rig::then);
  }

  private static Rig fold(List<Rig> rigs, BinaryOperator<Rig> join) {
    return rigs.stream().reduce(join).orElseThrow();
  }

  public Rig then(Rig next) {
    return new Rig(
        system.inSeriesWith(next.system),
        (u, x, first) ->
            next.recurrence.step(recurrence.step(u, x, first), x, first + system.states()));
  }

  public Rig plus(Rig other) {
    return new Rig(
        system.inParallelWith(other.system),
        (u, x, first) ->
            sum(
                recurrence.step(u, x, first),
                other.recurrence.step(u, x, first + system.states())));
  }

  /** Returns the outputs from a state, which becomes the final one. */
  public double[] apply(double[] u, double[] state) {
    int p = system.inputs();
    int q = system.outputs();
    double[] y = new double[u.length / p * q];
    for (int l = 0; l < u.length / p; l++) {
      double[] outputs = recurrence.step(Arrays.copyOfRange(u, l * p, (l + 1) * p), state, 0);
      System.arraycopy(outputs, 0, y, l * q, q);
    }
    return y;
  }

  /** Returns the outputs from a zero state. */
  public double[] apply(double[] u) {
    return apply(u, new double[system.states()]);
  }

  /** Returns the response to an impulse on one input. */
  public double[] impulse(int input, int length) {
    double[] u = new double[length * system.inputs()];
    u[input] = 1;
    return apply(u);
  }

  /** Returns one output's sum of |h| over the first lags. */
  public double gain(int output, int length) {
    double sum = 0;
    for (int j = 0; j < system.inputs(); j++) {
      double[] h = Plain.every(impulse(j, length), output, system.outputs());
      sum += Arrays.stream(h).map(Math::abs).sum();
    }
    return sum;
  }

  /** Returns the signal of ones and minus ones that takes an output to its gain at the end. */
  public double[] worstInput(int output, int length) {
    int p = system.inputs();
    double[] u = new double[length * p];
    for (int j = 0; j < p; j++) {
      double[] h = Plain.every(impulse(j, length), output, system.outputs());
      for (int l = 0; l < length; l++) {
        u[l * p + j] = h[length - 1 - l] < 0 ? -1 : 1;
      }
    }
    return u;
  }
}
