package io.ssmcascade.bound;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * The bounds on the impulse response, after every step. They must hold, and must be as tight as
 * their derivation says, since a loose bound costs stages.
 */
class DecayTest {
  /** With this many inputs and outputs, only the first 32 lags are summed outright. */
  private static final int PORTS = 32;

  private static Decay decay(Model model, int steps) {
    Decay decay = new Decay(Dynamics.of(model.system()));
    while (decay.steps() < steps) {
      assertTrue(decay.step());
    }
    return decay;
  }

  private static double[] even(Decay decay) {
    return Arrays.stream(decay.outputWeights()).map(weight -> 1).toArray();
  }

  private static double tail(Decay decay, int stages) {
    return decay.tail(stages, even(decay));
  }

  private static double coveredTail(Decay decay, int stages) {
    return decay.coveredTail(stages, even(decay));
  }

  private static double rounding(NaiveSum oracle) {
    return oracle.rounding(Math.ulp(1.0));
  }

  @Property(seed = "62", tries = 60)
  void theGainIsBoundedFromBelowAndEveryTailFromAbove(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[][] a = family.matrix(random.nextInt(1, 20), random.nextDouble(0.9, 0.97), random);
    Model model = Model.around(a, PORTS, PORTS, random);
    int steps = random.nextInt(1, 9);
    Decay decay = decay(model, steps);
    NaiveSum covered = new NaiveSum(model, 1 << steps);
    NaiveSum whole = new NaiveSum(model, 512);
    assertAtMost(covered.sumFrom(0) + rounding(covered), decay.gain(), "gain");
    for (int s = 0; s <= steps; s++) {
      assertAtMost(coveredTail(decay, s) + rounding(covered), covered.sumFrom(1 << s), s);
      assertAtMost(tail(decay, s) + rounding(whole), whole.sumFrom(1 << s), s);
    }
  }

  @Property(seed = "63", tries = 20)
  void withoutNegativeEntriesTheBoundsAreTheSums(@ForAll long seed) {
    Random random = new Random(seed);
    int m = random.nextInt(1, 30);
    Model model =
        new Model(
            Family.BANDED.matrix(m, 0.999, random),
            Plain.matrix(m, PORTS, (i, j) -> random.nextDouble()),
            Plain.matrix(PORTS, m, (i, j) -> random.nextDouble()),
            Plain.matrix(PORTS, PORTS, (i, j) -> random.nextDouble()),
            random.nextBoolean());
    Decay decay = decay(model, 8);
    NaiveSum oracle = new NaiveSum(model, 256);
    assertEquals(oracle.sumFrom(0), decay.gain(), rounding(oracle));
    for (int s = 0; s <= 8; s++) {
      assertEquals(oracle.sumFrom(1 << s), coveredTail(decay, s), rounding(oracle));
    }
  }

  @Test
  void oneInputAndOutputAreSummedOutrightForFifteenSteps() {
    Random random = new Random(64);
    Model model = Model.around(Family.NORMAL.matrix(4, 0.9999, random), 1, 1, random);
    Decay decay = decay(model, 15);
    NaiveSum oracle = new NaiveSum(model, 1 << 15);
    assertEquals(oracle.sumFrom(0), decay.gain(), rounding(oracle));
    assertEquals(oracle.sumFrom(1 << 14), coveredTail(decay, 14), rounding(oracle));
  }

  @Test
  void theRestOfOneModeIsItsGeometricSeries() {
    for (int steps = 1; steps < 8; steps++) {
      double series = 15 * Math.pow(0.875, 1 << steps) / 0.125;
      // The power doubles its rounding with each step, and 1 − 0.875 magnifies that eightfold.
      double allowed = series * (16 << steps) * Math.ulp(1.0);
      Decay decay = decay(Model.of("0.875", "3", "5"), steps);
      assertEquals(series, tail(decay, steps), allowed);
    }
  }

  @Test
  void lateLagsOfAnOscillationAreBoundedByTheirEnergy() {
    // Signs cancel in every product here, so an entrywise bound is far too large, and a sum far too
    // small. The outputs are equal, which makes each lag's sum of magnitudes that of one row.
    Random random = new Random(65);
    double[][] c = {random.doubles(16, -1, 1).toArray()};
    Model model =
        new Model(
            Plain.matrix(
                16, 16, (i, j) -> Math.sqrt(2 / 17.0) * Math.sin((i + 1) * (j + 1) * Math.PI / 17)),
            Plain.matrix(16, PORTS, (i, j) -> random.nextGaussian()),
            Plain.matrix(PORTS, 16, (i, j) -> c[0][j]),
            new double[PORTS][PORTS],
            false);
    double squares = 0;
    double[][] row = c;
    for (int k = 0; k < 256; k++, row = Plain.times(row, model.a())) {
      squares += k < 128 ? 0 : Math.pow(Plain.norm(Plain.times(row, model.b())), 2);
    }
    double norm = Math.sqrt(squares);
    Decay decay = decay(model, 8);
    // The Gramian's margin is 1e-12 of terms that are at most 16² times the sum here.
    double allowed = 256e-12;
    assertEquals(1, coveredTail(decay, 7) / (Math.sqrt(128.0 * PORTS) * norm), allowed);
    assertAtMost(decay.gain() - decay(model, 7).gain(), norm * (1 - allowed), "gain");
  }

  @Test
  void aNarrowBandHasNoGramian() {
    for (int m : new int[] {11, 12}) {
      double[][] a = Plain.matrix(m, m, (i, j) -> Math.abs(i - j) <= 1 ? 0.25 : 0);
      assertEquals(m == 12, decay(Model.around(a, 1, 1, new Random(m)), 0).gramian() == null);
    }
  }
}
