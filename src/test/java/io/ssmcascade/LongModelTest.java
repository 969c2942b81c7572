package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.FloatValues;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Models that are hard for their size. */
@Tag("slow")
class LongModelTest {
  @Test
  void anEchoOfASecondPlansInLittleMemory() {
    double[] a = new double[48_001];
    a[0] = 1;
    a[48_000] = -0.7;
    DoubleCascade plan =
        DoubleCascade.of(
            StateSpace.ofTransferFunction(new double[] {1}, a),
            Accuracy.tolerance(1e-12).withMaxLength(200_000));
    assertAtMost(1 << 20, plan.bytes(), plan);
    double[] y = DoubleValues.apply(plan, DoubleValues.of(200_000, l -> l == 0 ? 1 : 0));
    assertClose(
        DoubleValues.of(y.length, l -> l % 48_000 == 0 ? Math.pow(0.7, l / 48_000) : 0),
        y,
        1e-14,
        plan);
  }

  @Test
  void aHighPassOfManyTapsGivesTheNaiveSum() {
    double[] b =
        DoubleValues.of(
            33_001,
            k ->
                k == 16_500
                    ? 0.999
                    : -Math.sin(1e-3 * Math.PI * (k - 16_500)) / (Math.PI * (k - 16_500)));
    double[] u = DoubleValues.noise(200_000, new Random(1));
    double[] y =
        DoubleValues.apply(
            DoubleCascade.of(
                StateSpace.ofTransferFunction(b, new double[] {1}), Accuracy.tolerance(1e-12)),
            u);
    for (int l = 0; l < u.length; l += 997) {
      int at = l;
      // The gain is under 4, and a transform errs by a few units in the last place of that.
      assertEquals(
          IntStream.rangeClosed(0, Math.min(l, 33_000)).mapToDouble(k -> b[k] * u[at - k]).sum(),
          y[l],
          64 * Math.ulp(4.0));
    }
  }

  @Test
  void aLongEqualizerKeepsItsDigitsInFloat() {
    double[][] sos = new double[250][];
    Random random = new Random(2);
    for (int k = 0; k < sos.length; k++) {
      double w = 2 * Math.PI * 20 * Math.pow(1000, k / 249.0) / 48_000;
      double width = Math.sin(w) / 40;
      double boost = Math.pow(10, random.nextDouble(-3, 3) / 40);
      sos[k] =
          new double[] {
            1 + width * boost,
            -2 * Math.cos(w),
            1 - width * boost,
            1 + width / boost,
            -2 * Math.cos(w),
            1 - width / boost
          };
    }
    float[] u = FloatValues.noise(8000, random);
    double[] expected = Plain.widened(u);
    double[] impulse = DoubleValues.of(u.length, l -> l == 0 ? 1 : 0);
    for (double[] signal : List.of(expected, impulse)) {
      for (double[] s : sos) {
        double[] z = new double[2];
        for (int l = 0; l < signal.length; l++) {
          double in = signal[l];
          signal[l] = (s[0] * in + z[0]) / s[3];
          z[0] = s[1] * in - s[4] * signal[l] + z[1];
          z[1] = s[2] * in - s[5] * signal[l];
        }
      }
    }
    FloatCascade plan =
        FloatCascade.of(
            StateSpace.ofSections(sos), Accuracy.tolerance(1e-6).withMaxLength(u.length));
    assertClose(
        expected,
        FloatValues.apply(plan, u),
        2e-5 * Arrays.stream(impulse).map(Math::abs).sum(),
        plan);
  }

  @Test
  void manyLightlyDampedModesRunByTheirTapsAndStillHaveAState() {
    Random random = new Random(3);
    double[] angles = random.doubles(600, 0, Math.PI).toArray();
    Matrix a =
        Matrix.complexDiagonal(
            Arrays.stream(angles).map(w -> 0.99 * Math.cos(w)).toArray(),
            Arrays.stream(angles).map(w -> 0.99 * Math.sin(w)).toArray());
    StateSpace modes =
        StateSpace.of(
            a,
            Matrix.of(1200, 1, (i, j) -> 1 - i % 2),
            Matrix.of(1, 1200, (i, j) -> 1 - j % 2),
            Matrix.of(1, 1, (i, j) -> 0));
    DoubleCascade plan = DoubleCascade.of(modes, Accuracy.tolerance(1e-12));
    assertTrue(plan.describe().contains("Fourier"), plan::describe);
    DoubleStream stream = plan.newStream();
    double[] y = new double[300];
    stream.process(DoubleValues.of(300, l -> l == 0 ? 1 : 0), y);
    assertClose(
        DoubleValues.of(
            300, l -> Math.pow(0.99, l) * Arrays.stream(angles).map(w -> Math.cos(w * l)).sum()),
        y,
        1e-10,
        plan);
    assertClose(
        DoubleValues.of(
            1200, i -> Math.pow(0.99, 299) * Math.cos(299 * angles[i / 2] - i % 2 * Math.PI / 2)),
        stream.state(),
        1e-10,
        plan);
  }
}
