package io.ssmcascade.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The right answers for one system and accuracy, and the errors that the contract allows for inputs
 * up to 1. Nothing here comes from a plan.
 */
public final class DoubleExpectations {
  /** Every decaying system that the tests draw is below rounding by this lag. */
  private static final int LIFETIME = 1 << 17;

  private final Specimen specimen;
  private final int window;
  private final double tolerance;
  private final int horizon;
  private final NaiveConvolution whole;
  private final NaiveConvolution sum;
  private final double stateGain;
  private final Map<Integer, Recurrence.Transient> free = new HashMap<>();

  /**
   * Steps the impulse responses.
   *
   * @param window the lags of an exact window, or 0
   * @param tolerance ε, or 0
   * @param longest the most samples in a signal
   */
  public DoubleExpectations(Specimen specimen, int window, double tolerance, long longest) {
    this.specimen = specimen;
    this.window = window;
    this.tolerance = tolerance;
    Model model = specimen.model();
    horizon = specimen.decays() ? LIFETIME : Math.max(256, window > 0 ? 2 * window : (int) longest);
    List<Recurrence.Transient> responses =
        IntStream.range(0, model.p())
            .mapToObj(j -> follow(new double[model.m()], unit(model.p(), j)))
            .toList();
    whole = NaiveConvolution.of(responses);
    sum = whole.first(window == 0 ? longest : window + (model.outputFirst() ? 1 : 0));
    stateGain =
        IntStream.range(0, model.m())
            .mapToDouble(i -> responses.stream().mapToDouble(r -> r.stateSums()[i]).sum())
            .max()
            .orElse(0);
  }

  private Recurrence.Transient follow(double[] start, double[] first) {
    return specimen.equations().follow(Plain.widen(start), Plain.widen(first), horizon);
  }

  private static double[] unit(int size, int one) {
    return DoubleValues.of(size, i -> i == one ? 1 : 0);
  }

  /** Returns the naive sum over the lags that the accuracy asks for. */
  public NaiveConvolution sum() {
    return sum;
  }

  /** Returns the naive sum over all lags. */
  public NaiveConvolution whole() {
    return whole;
  }

  public boolean isWindowed() {
    return window > 0;
  }

  public double tolerance() {
    return tolerance;
  }

  /** Returns the largest gain over all lags, whether the plan keeps them or not. */
  public double gain() {
    return Plain.max(whole.gains());
  }

  /** Returns the same for the transposed system. */
  public double adjointGain() {
    return Plain.max(whole.transposed().gains());
  }

  /** Returns the share of a gain by which truncation and rounding may move a result. */
  public double share() {
    return tolerance + DoubleValues.ROUNDING;
  }

  /** Returns the right outputs from a zero state. */
  public Expected outputs(double[] u) {
    var allowed = sum.gains();
    var gains = whole.gains();
    Arrays.setAll(allowed, i -> tolerance * allowed[i] + DoubleValues.ROUNDING * gains[i]);
    return new Expected(sum.apply(Plain.widen(u)), allowed);
  }

  /** Returns the right outputs from a state, each of whose values adds its own peak to the gain. */
  public Expected outputs(double[] u, double[] start) {
    Expected expected = outputs(u);
    int q = specimen.model().q();
    int lags = Math.min(expected.values().length / q, window > 0 ? window : Integer.MAX_VALUE);
    for (int j = 0; j < start.length; j++) {
      if (start[j] != 0) {
        var free = free(j).outputs();
        for (int i = 0; i < q; i++) {
          expected.allowed()[i] += share() * Math.abs(start[j]) * Plain.max(free[i]);
          for (int l = 0; l < Math.min(lags, free[i].length); l++) {
            expected.values()[l * q + i] += start[j] * free[i][l];
          }
        }
      }
    }
    return expected;
  }

  private Recurrence.Transient free(int state) {
    Model model = specimen.model();
    return free.computeIfAbsent(state, j -> follow(unit(model.m(), j), new double[model.p()]));
  }

  /** Returns the state after some samples. An exact window must start from a zero state. */
  public Expected state(double[] u, int samples, double[] start) {
    double scale = stateGain;
    for (int j = 0; j < start.length; j++) {
      if (start[j] != 0) {
        assertEquals(0, window);
        scale += Math.abs(start[j]) * free(j).statePeak();
      }
    }
    int from = window > 0 ? Math.max(0, samples - window) : 0;
    return new Expected(
        specimen.equations().stateAfter(Plain.widen(start), Plain.widen(u), from, samples),
        share() * scale);
  }
}
