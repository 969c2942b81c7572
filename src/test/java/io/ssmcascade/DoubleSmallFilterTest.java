package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small filters under every hint, on the sections that most of them run as. */
class DoubleSmallFilterTest {
  private static final double TOLERANCE = Double.BYTES == 8 ? 1e-12 : 1e-6;
  private static final int LENGTH = 3000;

  private static DoubleCascade plan(StateSpace system, int hint) {
    return DoubleCascade.of(
        system,
        Accuracy.tolerance(TOLERANCE),
        hint == 0 ? PlanOptions.DEFAULT : PlanOptions.DEFAULT.withPieceLength(hint));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 16, 64, 256})
  void everyHintKeepsTheAccuracyAndTheBitsInAnyPieces(int hint) {
    Random random = new Random(hint);
    for (int trial = 0; trial < 4; trial++) {
      Model model =
          trial == 0
              ? Model.of("0.9 0 0; 1 0.9 0; 0 1 -0.3", "1; 0; 1", "1 2 3")
              : Design.draw(random).series();
      DoubleCascade plan = plan(model.system(), hint);
      NaiveSum oracle = new NaiveSum(model, LENGTH);
      double[] u = DoubleValues.noise(LENGTH, random);
      double[] y = DoubleValues.apply(plan, u);
      // Each design passes some frequency whole, so its gain is at least 1, however slow it is.
      double allowed = (TOLERANCE + DoubleValues.ROUNDING) * Math.max(1, oracle.sumFrom(0));
      assertClose(oracle.apply(u), y, allowed, plan);
      DoubleStream stream = plan.newStream();
      double[] pieces = new double[LENGTH];
      for (int at = 0, n; at < LENGTH; at += n) {
        n = Math.min(LENGTH - at, 1 + random.nextInt(1 << random.nextInt(10)));
        stream.process(u, at, pieces, at, n);
      }
      assertArrayEquals(y, pieces, plan::toString);
      int channels = 2 + random.nextInt(20);
      double[] wide = new double[LENGTH * channels];
      plan.applyChannels(
          DoubleValues.of(wide.length, i -> i % channels == channels - 1 ? u[i / channels] : 1),
          wide,
          channels);
      assertClose(
          oracle.apply(u),
          DoubleValues.of(LENGTH, l -> wide[l * channels + channels - 1]),
          allowed,
          plan);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 32})
  void aNanIsGoneAfterTheMemoryAndADecayEndsInZeros(int hint) {
    Design design = Design.of(4, false, 0.2, Design.Band.LOW);
    double direct = design.series().d()[0][0];
    DoubleCascade plan = plan(design.system(), hint);
    int memory = (int) plan.memory();
    for (int channels : new int[] {1, 2, 9}) {
      for (int at = 0; at < memory; at += 29) {
        double[] u = new double[(2 * memory + 9) * channels];
        double[] y = DoubleValues.of(u.length, i -> 7);
        u[at * channels] = Double.NaN;
        u[at * channels + channels - 1] += 1;
        plan.applyChannels(u, y, channels);
        assertTrue(Double.isNaN(y[at * channels]));
        if (channels > 1) {
          assertEquals(direct, y[at * channels + channels - 1], DoubleValues.ROUNDING);
        }
        for (int i = 0; i < y.length; i++) {
          assertTrue(y[i] == 0 || (i / channels >= at && i / channels < at + memory));
          assertTrue(i % channels == 0 || Double.isFinite(y[i]));
        }
      }
    }
  }

  @Test
  void aHintIsChecked() {
    assertRefused(() -> PlanOptions.DEFAULT.withPieceLength(0), "pieceLength");
  }
}
