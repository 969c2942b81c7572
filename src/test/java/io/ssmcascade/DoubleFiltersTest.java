package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.Definitions;
import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Exact;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters from their coefficients, and the ways to apply them. */
class DoubleFiltersTest {
  private static final double PROMISED = Double.BYTES == 8 ? 1e-10 : 2e-5;
  private static final Accuracy FINE = Accuracy.tolerance(DoubleValues.ULP / 64);

  private static double[] output(double[] u, BiConsumer<double[], double[]> call) {
    double[] y = DoubleValues.of(u.length, l -> Double.NaN);
    call.accept(u, y);
    return y;
  }

  private static void assertResponse(Model expected, StateSpace system) {
    double[] u = DoubleValues.noise(300 * expected.p(), new Random(101));
    var exact = Exact.outputs(expected, Plain.widen(u));
    assertClose(
        exact,
        DoubleValues.apply(DoubleCascade.of(system, FINE), u),
        PROMISED * Plain.max(exact),
        system);
  }

  @Test
  void oneSectionGivesTheKnownValues() {
    DoubleCascade plan =
        DoubleCascade.of(StateSpace.ofSections(Plain.rows("0.25 0.5 0.25 1 -0.5 0.25")), FINE);
    double[] u = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8};
    assertClose(
        Plain.values("0.75 2.125 3.125 3.53125"),
        Arrays.copyOf(output(u, plan::apply), 4),
        PROMISED,
        plan);
    assertClose(
        Plain.values("4 3.5 3 3.125"),
        Arrays.copyOf(output(u, plan::applySteady), 4),
        PROMISED,
        plan);
    double[] y = output(u, plan::applyZeroPhase);
    assertClose(
        Plain.values("5.332165277742 3.872375088145 10.361228883659 14.226352716786"),
        new double[] {y[0], y[1], y[5], y[11]},
        PROMISED,
        plan);
    assertRefused(() -> plan.applyZeroPhase(new double[9], new double[9]), "padding of 9");
  }

  @Property(seed = "100", tries = 14)
  @Tag("slow")
  void designsMatchSciPysDefinitions(@ForAll long seed) {
    Random random = new Random(seed);
    Design design = Design.draw(random);
    var rows = new ArrayList<>(design.sections());
    if (random.nextBoolean()) {
      // An odd order, with its short numerator and denominator in different rows, and a0 = 3.
      rows.add(0, Plain.values("1 2 1 3 -1 0"));
      rows.add(Plain.values("1 1 0 1 -1 0.5"));
    }
    var sos = rows.toArray(Plain.matrix(0, 0, (i, j) -> 0));
    double[] u = DoubleValues.of(2500, l -> 0.25 + random.nextDouble(-0.75, 0.75));
    DoubleCascade plan = DoubleCascade.of(StateSpace.ofSections(sos), FINE);
    // Each design passes some frequency whole, so its gain is at least 1, however slow it is.
    var impulse = Plain.widen(DoubleValues.of(u.length, l -> l == 0 ? 1 : 0));
    double gain =
        Math.max(1, Arrays.stream(Definitions.sosfilt(sos, impulse, false)).map(Math::abs).sum());
    double allowed = DoubleValues.allowed(plan, DoubleValues.ULP / 64, gain);
    assertClose(
        Definitions.sosfilt(sos, Plain.widen(u), false), output(u, plan::apply), allowed, design);
    // Taking away the first sample doubles the input, and padding triples it again.
    assertClose(
        Definitions.sosfilt(sos, Plain.widen(u), true),
        output(u, plan::applySteady),
        2 * allowed,
        design);
    assertClose(
        Definitions.sosfiltfilt(sos, Plain.widen(u)),
        output(u, plan::applyZeroPhase),
        12 * gain * allowed,
        design);

    var exact = Definitions.lfilter(design.polynomial(0), design.polynomial(3), Plain.widen(u));
    if (Plain.max(exact) < 10) {
      StateSpace ratio = StateSpace.ofTransferFunction(design.polynomial(0), design.polynomial(3));
      assertClose(
          exact,
          DoubleValues.apply(DoubleCascade.of(ratio, Accuracy.exactFor(2500)), u),
          PROMISED * Plain.max(exact),
          design);
    }
  }

  @Test
  void zerosAndPolesGiveTheirPolynomials() {
    StateSpace system =
        StateSpace.ofZerosAndPoles(
            Plain.values("0 -1 0 0.5"),
            Plain.values("1 0 -1 0"),
            Plain.values("0.5 0.25 0.5"),
            Plain.values("-0.5 0 0.5"),
            2);
    assertEquals(4, system.states());
    assertResponse(
        Design.companion(Plain.values("2 1 1 1 -1"), Plain.values("1 -1.25 0.75 -0.125 0")),
        system);
    assertRefused(
        () ->
            StateSpace.ofZerosAndPoles(
                Plain.values("0"), Plain.values("1"), Plain.values("0"), Plain.values("0"), 1),
        "conjugate");
    assertRefused(
        () -> StateSpace.ofTransferFunction(Plain.values("1"), Plain.values("0 1")), "a[0]");
    assertRefused(() -> StateSpace.ofSections(Plain.rows("1 2 3 4 5")), "sos row 0");
  }

  @Test
  void continuousFiltersAgreeInAllThreeForms() {
    Model lags = Design.companion(Plain.values("0 0 3 6"), Plain.values("1 3 4 2"));
    Model expected =
        Model.of(
            ContinuousSystem.of(lags.a(), lags.b(), lags.c(), lags.d())
                .discretize(Discretization.ZOH, 0.1));
    for (ContinuousSystem system :
        List.of(
            ContinuousSystem.ofTransferFunction(Plain.values("3 6"), Plain.values("0 1 3 4 2")),
            ContinuousSystem.ofSections(Plain.rows("0 3 6 1 2 2; 0 0 1 0 1 1")),
            ContinuousSystem.ofZerosAndPoles(
                Plain.values("-2"),
                Plain.values("0"),
                Plain.values("-1 -1 -1"),
                Plain.values("1 0 -1"),
                3))) {
      assertResponse(expected, system.discretize(Discretization.ZOH, 0.1));
    }
    assertRefused(
        () -> ContinuousSystem.ofTransferFunction(Plain.values("1 0"), Plain.values("1")),
        "degree of b");
  }

  @Test
  void anUnstableDenominatorIsRefusedWithTheWayOut() {
    Design narrow = Design.of(8, false, 0.0005, Design.Band.PASS);
    assertRefused(
        () ->
            DoubleCascade.of(
                StateSpace.ofTransferFunction(narrow.polynomial(0), narrow.polynomial(3)), FINE),
        "sections");
  }

  @Property(seed = "102", tries = 20)
  void seriesParallelAndTheAdjointFollowTheirDefinitions(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    Model first = Model.around(family.matrix(random.nextInt(1, 9), 0.9, random), 2, 3, random);
    Model next = Model.around(family.matrix(random.nextInt(1, 9), 0.9, random), 3, 2, random);
    Model other = Model.around(family.matrix(random.nextInt(1, 9), 0.9, random), 2, 3, random);
    double[] u = DoubleValues.noise(2 * 9000, random);
    var alone = Exact.outputs(first, Plain.widen(u));
    var chained = Exact.outputs(next, alone);
    assertClose(
        chained,
        DoubleValues.apply(DoubleCascade.of(first.system().inSeriesWith(next.system()), FINE), u),
        PROMISED * Plain.max(chained),
        "series");
    var sum = Exact.outputs(other, Plain.widen(u));
    Arrays.setAll(sum, i -> sum[i] + alone[i]);
    assertClose(
        sum,
        DoubleValues.apply(
            DoubleCascade.of(first.system().inParallelWith(other.system()), FINE), u),
        PROMISED * Plain.max(sum),
        "parallel");

    double[] g = DoubleValues.noise(alone.length, random);
    double[] gradient = new double[u.length];
    DoubleCascade.of(first.system(), FINE).applyAdjoint(g, gradient);
    assertEquals(
        IntStream.range(0, g.length).mapToDouble(i -> alone[i] * g[i]).sum(),
        IntStream.range(0, u.length).mapToDouble(i -> gradient[i] * u[i]).sum(),
        PROMISED * Plain.norm(alone));
  }

  @Property(seed = "103", tries = 20)
  void aTwoSidedSystemInvertsAFilterWithZerosOnBothSides(@ForAll long seed) {
    Random random = new Random(seed);
    var taps = Plain.values("1 4 1");
    // The inverse of each factor 1 − r/z has a gain of 1 / |1 − |r||, and gains multiply at most.
    double gain = 0.5;
    for (int k = random.nextInt(5); k > 0; k--) {
      double radius = Math.pow(random.nextDouble(0.3, 0.8), random.nextBoolean() ? 1 : -1);
      gain /= (1 - radius) * (1 - radius);
      taps =
          Design.convolve(
              taps,
              Plain.values(
                  "1 " + -2 * radius * Math.cos(random.nextDouble(3)) + " " + radius * radius));
    }
    var x = Plain.widen(DoubleValues.noise(400, random));
    var blurred = Design.convolve(x, taps);
    double[] u = DoubleValues.of(blurred.length, l -> blurred[l]);
    DoubleTwoSided inverse =
        DoubleTwoSided.of(StateSpace.ofTransferFunction(Plain.values("1"), taps), DoubleValues.ULP);
    double claimed = inverse.errorBound() + inverse.roundingEstimate();
    assertClose(
        Arrays.copyOf(x, u.length),
        output(u, inverse::apply),
        Math.min(claimed, (DoubleValues.ULP + PROMISED) * gain) * Plain.max(blurred),
        inverse);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 -1", "1 1", "1 -1 1", "1 -3 3 -1", "1 -4 6 -4 1", "1 0 2 0 1"})
  void aPoleOnTheCircleHasNoTwoSidedResponse(String a) {
    assertRefused(
        () ->
            DoubleTwoSided.of(
                StateSpace.ofTransferFunction(Plain.values("1"), Plain.values(a)), 1e-6),
        "unit circle");
  }

  @Test
  void anInputThatIsLinearBetweenSamplesHasPhysicalStates() {
    ContinuousSystem lag =
        ContinuousSystem.of(Plain.scalar(-1), Plain.scalar(1), Plain.scalar(1), Plain.scalar(0));
    DoubleSimulation simulation = DoubleSimulation.of(lag, 0.5, FINE);
    double[] ones = {1, 1, 1};
    assertClose(
        Plain.values("0 0.393469340287 0.632120558829"),
        output(ones, simulation::apply),
        PROMISED,
        "rest");
    double[] y = new double[3];
    assertEquals(1, simulation.apply(ones, y, new double[] {1})[0], PROMISED);
    assertClose(Plain.values("1 1 1"), y, PROMISED, "settled");
    // Under u = 2t from x = 3, the state is 2t − 2 + 5·exp(−t).
    simulation.states(new double[] {0, 1, 2}, y, new double[] {3});
    assertClose(
        Plain.values("3 " + (5 * Math.exp(-0.5) - 1) + " " + 5 * Math.exp(-1)),
        y,
        PROMISED,
        "ramp");
  }
}
