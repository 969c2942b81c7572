package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Polynomials;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract on long, sparse and complex filters. */
class DoubleLongFilterTest {
  private static final double TOLERANCE = Double.BYTES == 8 ? 1e-12 : 1e-6;
  private static final double ROUNDING = Double.BYTES == 8 ? 1e-10 : 2e-5;
  private static final int LENGTH = 5000;

  private static double gain(Polynomials filter, int lags) {
    return Arrays.stream(filter.taps(lags)).map(Math::abs).sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void everyAccuracyGivesTheNaiveSumInOneCallInPiecesAndOnThreads(int kind) {
    Random random = new Random(kind);
    for (int way = 0; way < 3; way++) {
      Polynomials filter = Polynomials.draw(kind, random);
      int p = filter.parts();
      int stages = random.nextInt(12);
      Accuracy accuracy =
          way == 0
              ? Accuracy.tolerance(TOLERANCE)
              : way == 1 ? Accuracy.exactFor(LENGTH) : Accuracy.stages(stages);
      DoubleCascade plan = DoubleCascade.of(filter.system(), accuracy);
      String about = filter + ", " + plan;
      int lags = way == 2 ? (1 << stages) + 1 : LENGTH;
      double[] u = DoubleValues.noise(LENGTH * p, random);
      double[] y = DoubleValues.apply(plan, u);
      double allowed = (way == 2 ? 0 : plan.errorBound()) + ROUNDING * gain(filter, lags);
      assertClose(filter.convolve(filter.taps(lags), i -> u[i], u.length), y, allowed, about);
      assertAtMost(Math.max(128, 8L << plan.stages()), way == 0 ? plan.memory() : 0, about);
      double[] pieces = new double[u.length];
      DoubleStream stream = plan.newStream();
      for (int at = 0; at < LENGTH; stream = stream.copy()) {
        int n = Math.min(LENGTH - at, random.nextInt(1 << random.nextInt(12)));
        stream.process(u, at * p, pieces, at * p, n);
        at += n;
      }
      assertArrayEquals(y, pieces, about);
      int cut = random.nextInt(LENGTH);
      stream.reset();
      stream.process(u, 0, pieces, 0, cut);
      DoubleStream resumed = plan.newStream();
      resumed.resume(stream.checkpoint());
      resumed.process(u, cut * p, pieces, cut * p, LENGTH - cut);
      assertClose(
          filter.convolve(filter.taps(lags), i -> u[i], u.length), pieces, 2 * allowed, about);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void aNanSpoilsNothingEarlierAndIsGoneAfterTheMemory(int kind) {
    Random random = new Random(10 + kind);
    Polynomials filter = Polynomials.draw(kind, random);
    DoubleCascade plan = DoubleCascade.of(filter.system(), Accuracy.tolerance(1e-2));
    int p = filter.parts();
    int memory = (int) plan.memory();
    double[] u = DoubleValues.noise((3 * memory + 20_000) * p, random);
    double[] clean = DoubleValues.apply(plan, u);
    double[] y = new double[u.length];
    plan.apply(u, y, Runnable::run, 3);
    assertArrayEquals(clean, y, filter::toString);
    int at = random.nextInt(memory);
    u[at * p] = Double.NaN;
    plan.apply(u, y);
    assertArrayEquals(Arrays.copyOf(clean, at * p), Arrays.copyOf(y, at * p), filter::toString);
    int gone = (at + memory) * p;
    assertArrayEquals(
        Arrays.copyOfRange(clean, gone, y.length),
        Arrays.copyOfRange(y, gone, y.length),
        filter::toString);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5})
  void channelsEachGetTheirOwnResponse(int kind) {
    Random random = new Random(kind);
    Polynomials filter = Polynomials.draw(kind, random);
    DoubleCascade plan = DoubleCascade.of(filter.system(), Accuracy.tolerance(TOLERANCE));
    double[] u = DoubleValues.noise(3 * LENGTH, random);
    double[] y = new double[u.length];
    plan.applyChannels(u, y, 3);
    assertClose(
        filter.convolve(filter.taps(LENGTH), l -> u[3 * l + 1], LENGTH),
        DoubleValues.of(LENGTH, l -> y[3 * l + 1]),
        plan.errorBound() + ROUNDING * gain(filter, LENGTH),
        filter);
  }

  @Test
  void decimationKeepsTheOutputsThatAWholeCallGives() {
    Random random = new Random(24);
    List<StateSpace> systems =
        List.of(
            Design.draw(random).system(),
            Model.hippo(30, 0.02),
            Polynomials.draw(1, random).system(),
            Polynomials.draw(2, random).system(),
            Model.around(Plain.rows("0.5 0.2; -0.3 0.9"), 2, 3, random).system());
    for (StateSpace system : systems) {
      for (int factor : new int[] {1, 5, 8, 134}) {
        DoubleCascade plan =
            DoubleCascade.of(
                system, factor == 5 ? Accuracy.exactFor(1001) : Accuracy.tolerance(TOLERANCE));
        int p = system.inputs();
        int q = system.outputs();
        double[] u = DoubleValues.noise(1001 * p, random);
        double[] all = DoubleValues.apply(plan, u);
        double[] kept = new double[(1000 / factor + 1) * q];
        DoubleDecimator decimator = DoubleDecimator.of(plan, factor);
        decimator.apply(u, kept);
        double gain =
            Arrays.stream(Plain.widened(DoubleCascade.impulseResponse(system, 1001)))
                .map(Math::abs)
                .sum();
        for (int i = 0; i < kept.length; i++) {
          assertEquals(
              all[i / q * factor * q + i % q],
              kept[i],
              2 * (plan.errorBound() + (TOLERANCE + ROUNDING) * gain),
              plan + " by " + factor);
        }
        double[] pieces = new double[kept.length];
        DoubleDecimator.Stream stream = decimator.newStream();
        for (int at = 0, done = 0; at < 1001; ) {
          int n = Math.min(1001 - at, random.nextInt(1 << random.nextInt(9)));
          done += stream.process(u, at * p, pieces, done * q, n);
          at += n;
        }
        assertArrayEquals(kept, pieces);
      }
    }
  }

  @Test
  void aComplexPoleTurnsItsInputInEachFormOfTheFilter() {
    var pole = Plain.rows("1 0; 1 0 0 -0.5; 0 0.5; 1 0 0 0 0 0 1 0 0 -0.5 0 0");
    for (StateSpace system :
        List.of(
            ComplexFilters.ofTransferFunction(pole[0], pole[1]),
            ComplexFilters.ofZerosAndPoles(Arrays.copyOf(pole[0], 0), pole[2], pole[0]),
            ComplexFilters.ofSections(Arrays.copyOfRange(pole, 3, 4)))) {
      double[] y =
          DoubleValues.apply(
              DoubleCascade.of(system, Accuracy.exactFor(4)),
              new double[] {1, 0, 0, 1, 2, 0, 0, 0});
      assertClose(Plain.rows("1 0 0 1.5 1.25 0 0 0.625")[0], y, 8 * DoubleValues.ULP, system);
    }
  }

  @Test
  void complexZeroPhaseKeepsAToneInPhaseAndStopsItsMirrorImage() {
    // Four lags at +50 Hz of 1 kHz, whose gain is 1 there and (0.05 / 0.60)^4 at −50 Hz.
    double turn = Math.PI / 10;
    var poles =
        IntStream.range(0, 8)
            .mapToDouble(i -> 0.95 * Math.cos(turn - i % 2 * Math.PI / 2))
            .toArray();
    StateSpace system =
        ComplexFilters.ofZerosAndPoles(Arrays.copyOf(poles, 0), poles, Plain.rows("6.25e-6 0")[0]);
    DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(TOLERANCE));
    double[] u = DoubleValues.of(8000, i -> i % 2 == 0 ? 2 * Math.cos(turn * (i / 2)) : 0);
    double[] y = new double[u.length];
    plan.applyZeroPhase(u, y);
    for (int i = 3000; i < 5000; i++) {
      assertEquals(
          Math.cos(turn * (i / 2) - i % 2 * Math.PI / 2),
          y[i],
          Math.pow(0.05 / 0.6, 8) + 8 * ROUNDING);
    }
  }
}
