package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertRefused;
import static io.ssmcascade.testing.DoublePieces.feed;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.engine.DoubleSolvers;
import io.ssmcascade.testing.Definitions;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Expected;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import io.ssmcascade.testing.SystemKind;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executor;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/**
 * The property tests against the naive sum: each promise of a plan, for every call, on every solver
 * in the planner's list and every {@link SystemKind}. A failure prints its {@link DoubleCase}.
 *
 * <p>{@code -Djqwik.tries.default=N} sets the number of cases, and {@code -Dcascade.seed=N} draws
 * others. The properties share their cases, since planning takes longer than checking.
 */
@PropertyDefaults(maxDiscardRatio = 20)
class DoubleContractPropertyTest {
  private static final String SEED = "28";
  private static final Executor NEW_THREADS = job -> new Thread(job).start();
  private static final Map<DoubleCase.Draw, DoubleCase> CASES = new HashMap<>();

  @Provide
  Arbitrary<DoubleCase> cases() {
    long offset = Long.getLong("cascade.seed", 0);
    return Combinators.combine(
            Arbitraries.of(SystemKind.class),
            Arbitraries.randomValue(random -> random.nextLong() + offset))
        .as(DoubleCase.Draw::new)
        .map(draw -> CASES.computeIfAbsent(draw, DoubleContractPropertyTest::newCase));
  }

  /**
   * Forces the solver that has run least, unless it has often backed out of this kind of system.
   */
  private static DoubleCase newCase(DoubleCase.Draw draw) {
    Comparator<String> turns = Comparator.comparingLong(solver -> turns(solver, draw.kind()));
    return new DoubleCase(draw, offering -> Collections.min(offering, turns));
  }

  private static long turns(String solver, SystemKind kind) {
    long turns = 0;
    for (DoubleCase c : CASES.values()) {
      if (c.plan.method().equals(solver)) {
        turns++;
      } else if (c.forced.equals(solver) && c.draw.kind() == kind) {
        turns += 8;
      }
    }
    return turns;
  }

  @AfterContainer
  static void forgetCases() {
    CASES.clear();
  }

  @Property(seed = SEED)
  @StatisticsReport(onFailureOnly = true)
  void everySolverIsReached(@ForAll("cases") DoubleCase c) {
    Statistics.collect(c.plan.method());
    Statistics.coverage(
        reached -> {
          for (String solver : DoubleSolvers.names()) {
            reached
                .check(solver)
                .count((Integer cases) -> assertTrue(cases > 0, solver + " was never reached"));
          }
        });
  }

  @Property(seed = SEED)
  void oneCallGivesTheNaiveSumWithinItsBoundAndItsEstimate(@ForAll("cases") DoubleCase c) {
    double[] kept = c.u.clone();
    double[] y = c.output();
    promised(c, c.u).check("apply", y);
    assertArrayEquals(kept, c.u, "the input");
    assertArrayEquals(y, c.output(), "a second call");
    if (!c.expect.isWindowed()) {
      // The gain is itself a rounded sum.
      double gain = Plain.max(c.expect.sum().gains()) * (1 + 1e-9);
      assertAtMost(c.expect.tolerance() * gain, c.plan.errorBound(), "errorBound");
    }
  }

  /** Holds a plan to the contract, and to what it says of itself where that is less. */
  private static Expected promised(DoubleCase c, double[] u) {
    double bound = c.expect.isWindowed() ? 0 : c.plan.errorBound();
    // The oracle rounds once for each lag and each state, at the most.
    double oracle = (c.length + c.m) * Math.ulp(1.0) * c.expect.gain();
    return c.expect.outputs(u).atMost(bound + c.plan.roundingEstimate() + oracle);
  }

  /** Expects the right values of any plan, and the bits of one call of a strict plan. */
  private static void assertSame(
      DoubleCase c, String call, Expected right, double[] whole, double[] y) {
    right.check(call, y);
    if (c.options.isStrict()) {
      assertArrayEquals(whole, y, call);
    }
  }

  @Property(seed = SEED)
  void piecesCopiesAndWorkspacesGiveWhatOneCallGives(@ForAll("cases") DoubleCase c) {
    Random random = c.random();
    Expected right = promised(c, c.u);
    double[] whole = c.output();
    double[] spoiled = DoubleValues.of(c.u.length, i -> Double.NaN);
    int cut = random.nextInt(c.length + 1);
    double[] y = c.blank();
    DoubleStream stream = c.plan.newStream();
    stream.process(spoiled, 0, y, 0, random.nextInt(c.length));
    stream.reset();
    feed(stream::process, c.u, y, c.length, 0, cut, random);
    DoubleStream copy = stream.copy();
    double[] copied = y.clone();
    feed(stream::process, c.u, y, c.length, cut, c.length, new Random(cut));
    feed(copy::process, c.u, copied, c.length, cut, c.length, new Random(cut));
    assertSame(c, "pieces", right, whole, y);
    assertArrayEquals(y, copied, "a copy");
    assertEquals(c.length, stream.position());

    DoubleWorkspace workspace = c.plan.newWorkspace();
    c.plan.apply(spoiled, 0, y, 0, cut, workspace);
    double[] within = DoubleValues.of(c.u.length + 9, i -> Double.NaN);
    System.arraycopy(c.u, 0, within, 3, c.u.length);
    double[] out = DoubleValues.of(y.length + 40, i -> -7);
    c.plan.apply(within, 3, out, 20, c.length, workspace);
    assertSame(c, "a workspace", right, whole, Arrays.copyOfRange(out, 20, 20 + y.length));
    Arrays.fill(out, 20, 20 + y.length, -7);
    assertArrayEquals(DoubleValues.of(out.length, i -> -7), out, "around the output");
  }

  @Property(seed = SEED)
  void threadsGiveWhatOneThreadGives(@ForAll("cases") DoubleCase c) {
    Random random = c.random();
    // A signal of under 8,192 samples is not shared out.
    int length = (int) Math.min(c.plan.maxLength(), random.nextInt(8192, 13_000));
    double[] u = DoubleValues.noise(length * c.p, random);
    double[] y = DoubleValues.outputFor(c.plan, u);
    c.plan.apply(u, y, NEW_THREADS, random.nextInt(2, 5));
    assertSame(c, "threads", c.expect.outputs(u), DoubleValues.apply(c.plan, u), y);
  }

  @Property(seed = SEED)
  void aBadSampleSpoilsNothingEarlierAndAStrictPlanForgetsIt(@ForAll("cases") DoubleCase c) {
    Random random = c.random();
    boolean strict = c.options.isStrict();
    int at = random.nextInt(c.length);
    long memory = c.plan.memory();
    boolean outlives = strict && memory < Math.min(20_000, c.plan.maxLength() - at);
    int gone = outlives ? at + (int) memory : c.length;
    int length = outlives ? (int) Math.min(c.plan.maxLength(), gone + 300) : c.length;
    double[] u = DoubleValues.noise(length * c.p, random);
    double[] clean = DoubleValues.apply(c.plan, u);
    Expected right = c.expect.outputs(u);
    double[] bad = {Double.NaN, Double.POSITIVE_INFINITY, (double) 1e30, Double.MAX_VALUE};
    u[at * c.p + random.nextInt(c.p)] = bad[random.nextInt(strict ? bad.length : 2)];
    double[] y = DoubleValues.outputFor(c.plan, u);
    DoubleStream stream = c.plan.newStream();
    feed(stream::process, u, y, length, 0, gone, random);
    right.check("before a bad sample", y, 0, at * c.q);
    right.check("before a bad sample in one call", DoubleValues.apply(c.plan, u), 0, at * c.q);
    if (strict) {
      assertArrayEquals(Arrays.copyOf(clean, at * c.q), Arrays.copyOf(y, at * c.q), "causality");
    }
    if (outlives) {
      DoubleStream resumed = c.plan.newStream();
      resumed.resume(stream.checkpoint());
      feed(stream::process, u, y, length, gone, length, random);
      assertArrayEquals(
          Arrays.copyOfRange(clean, gone * c.q, y.length),
          Arrays.copyOfRange(y, gone * c.q, y.length),
          "after the memory");
      feed(resumed::process, u, y, length, gone, length, random);
      right.allowing(2).check("resumed after the memory", y, gone * c.q, y.length);
    }
  }

  @Property(seed = SEED)
  void anInitialStateIsAsGoodAsAnInput(@ForAll("cases") DoubleCase c) {
    Random random = c.random();
    double[] start = c.initialState(random);
    Expected right = c.expect.outputs(c.u, start);
    double[] whole = c.blank();
    c.plan.apply(c.u, whole, start);
    right.check("apply from a state", whole);
    double[] y = c.blank();
    feed(c.plan.newStream(start)::process, c.u, y, c.length, 0, c.length, random);
    assertSame(c, "a stream from a state", right, whole, y);
  }

  /** A resumed stream has the error of the state that it was given, and then its own. */
  @Property(seed = SEED)
  void aStreamKnowsItsStateAndACheckpointKeepsIt(@ForAll("cases") DoubleCase c) throws Exception {
    Random random = c.random();
    double[] zero = new double[c.m];
    for (double[] start :
        c.expect.isWindowed()
            ? new double[][] {zero}
            : new double[][] {zero, c.initialState(random)}) {
      double[] y = c.blank();
      DoubleStream stream = c.plan.newStream(start);
      stream.process(c.u, y);
      Expected last = c.expect.state(c.u, c.length, start);
      assertState(c, "state() after one piece", last, stream);

      int cut = random.nextInt(c.length + 1);
      stream.reset(start);
      feed(stream::process, c.u, y, c.length, 0, cut, random);
      assertState(c, "state()", c.expect.state(c.u, cut, start), stream);
      DoubleStream resumed = c.plan.newStream();
      resumed.resume((Checkpoint) ValuesTest.read(ValuesTest.bytes(stream.checkpoint())));
      int again = Math.min(c.length, cut + Sizes.upTo(100, random) - 1);
      feed(resumed::process, c.u, y, c.length, cut, again, random);
      resumed.resume(resumed.copy().checkpoint());
      feed(resumed::process, c.u, y, c.length, again, c.length, random);
      assertEquals(c.length, resumed.position());
      c.expect.outputs(c.u, start).allowing(3).check("resumed twice", y);
      assertState(c, "state() when resumed twice", last.allowing(3), resumed);
    }
  }

  /** Of these systems, only forced passes may let go of a state, and then they must say so. */
  private static void assertState(DoubleCase c, String call, Expected right, DoubleStream stream) {
    if (stream.knowsState() || c.plan.schedule() != Schedule.PASSES) {
      right.check(call, stream.state());
    }
  }

  @Property(seed = SEED)
  void statesAreThoseThatTheOutputsRead(@ForAll("cases") DoubleCase c) {
    Random random = c.random();
    // This call plans a system with m outputs.
    Assume.that(c.m <= 33);
    int length = Math.min(c.length, Sizes.upTo(600, random));
    double[] u = Arrays.copyOf(c.u, length * c.p);
    double[] x = DoubleValues.of(length * c.m, i -> Double.NaN);
    double[] start = new double[c.m];
    if (c.expect.isWindowed() || random.nextBoolean()) {
      c.plan.states(u, x);
    } else {
      start = c.initialState(random);
      c.plan.states(u, x, start);
    }
    for (int l : new int[] {0, random.nextInt(length), length - 1}) {
      c.expect
          .state(u, c.specimen.model().outputFirst() ? l : l + 1, start)
          .check("states at " + l, Arrays.copyOfRange(x, l * c.m, (l + 1) * c.m));
    }
  }

  @Property(seed = SEED)
  void eachChannelGetsItsOwnSumAndNothingOfTheOthers(@ForAll("cases") DoubleCase c) {
    Assume.that(c.p == 1 && c.q == 1);
    Random random = c.random();
    int channels = 1 + Sizes.upTo(c.draw.kind() == SystemKind.SPARSE ? 2 : 33, random);
    double[] u = DoubleValues.noise(c.length * channels, random);
    int watched = random.nextInt(channels);
    Expected right = promised(c, DoubleValues.of(c.length, l -> u[l * channels + watched]));
    double[] whole = DoubleValues.outputFor(c.plan, u);
    c.plan.applyChannels(u, whole, channels);
    double[] own = channel(whole, watched, channels);
    right.check("applyChannels", own);

    double[] y = DoubleValues.outputFor(c.plan, u);
    c.plan.applyChannels(u, y, channels, NEW_THREADS, 3);
    assertSame(c, "channels on threads", right, own, channel(y, watched, channels));

    int cut = random.nextInt(c.length + 1);
    DoubleChannelStream stream = c.plan.newChannelStream(channels);
    feed(stream::process, u, y, c.length, 0, cut, random);
    DoubleChannelStream resumed = c.plan.newChannelStream(channels);
    resumed.resume(stream.checkpoint());
    feed(stream.copy()::process, u, y, c.length, cut, c.length, random);
    assertSame(c, "channels in pieces", right, own, channel(y, watched, channels));
    feed(resumed::process, u, y, c.length, cut, c.length, random);
    c.expect
        .outputs(channel(u, watched, channels))
        .allowing(2)
        .check("channels resumed", channel(y, watched, channels));

    for (int i = random.nextInt(u.length); i < u.length; i++) {
      if (i % channels != watched) {
        u[i] = i % channels % 2 == 0 ? Double.NaN : (double) 1e30;
      }
    }
    c.plan.applyChannels(u, y, channels);
    assertSame(c, "beside bad channels", right, own, channel(y, watched, channels));
  }

  private static double[] channel(double[] values, int channel, int channels) {
    return DoubleValues.of(values.length / channels, l -> values[l * channels + channel]);
  }

  @Property(seed = SEED)
  void decimationKeepsEveryQthOutput(@ForAll("cases") DoubleCase c) {
    Random random = c.random();
    int factor = Sizes.upTo(130, random);
    Expected right = c.expect.outputs(c.u).decimated(factor);
    DoubleDecimator decimator = DoubleDecimator.of(c.plan, factor);
    double[] whole = DoubleValues.of(right.values().length, i -> Double.NaN);
    double[] y = whole.clone();
    decimator.apply(c.u, whole);
    right.check("decimation by " + factor, whole);
    DoubleDecimator.Stream stream = decimator.newStream();
    for (int at = 0, done = 0; at < c.length; ) {
      int count = Math.min(c.length - at, Sizes.upTo(300, random) - 1);
      done += stream.process(c.u, at * c.p, y, done * c.q, count);
      at += count;
    }
    assertSame(c, "decimation in pieces by " + factor, right, whole, y);
  }

  @Property(seed = SEED)
  void reversalAndTheAdjointSumOverLaterSamples(@ForAll("cases") DoubleCase c) {
    double[] y = c.blank();
    c.plan.applyReverse(c.u, y);
    new Expected(c.expect.sum().applyReverse(Plain.widen(c.u)), c.expect.outputs(c.u).allowed())
        .check("applyReverse", y);
    double[] g = DoubleValues.noise(y.length, c.random());
    double[] gradient = DoubleValues.of(c.u.length, i -> Double.NaN);
    c.plan.applyAdjoint(g, gradient);
    new Expected(
            c.expect.sum().transposed().applyReverse(Plain.widen(g)),
            c.expect.share() * c.expect.adjointGain())
        .check("applyAdjoint", gradient);
  }

  @Property(seed = SEED)
  void steadyStartsAndZeroPhaseFollowTheirDefinitions(@ForAll("cases") DoubleCase c) {
    Assume.that(c.specimen.decays() && !c.expect.isWindowed());
    Random random = c.random();
    // Taking away the first sample doubles the input, and its level is rounded too.
    double steady = 3 * c.expect.share() * c.expect.gain();
    Expected right = new Expected(c.expect.whole().applySteady(Plain.widen(c.u)), steady);
    double[] whole = c.blank();
    c.plan.applySteady(c.u, whole);
    right.check("applySteady", whole);
    double[] y = c.blank();
    DoubleStream stream = c.plan.newStream();
    stream.resetSteady();
    feed(stream::process, c.u, y, c.length, 0, c.length, random);
    assertSame(c, "resetSteady", right, whole, y);
    if (c.p != c.q) {
      return;
    }

    int padding = random.nextInt(c.length / 4 + 1);
    Padding kind = Padding.values()[random.nextInt(Padding.values().length)];
    double[] u = Arrays.copyOf(c.u, (c.length - 2 * padding) * c.p);
    var both =
        c.expect.whole().applyBothWays(Definitions.padded(Plain.widen(u), c.p, kind, padding));
    double[] smooth = DoubleValues.outputFor(c.plan, u);
    DoubleZeroPhase.of(c.plan, kind, padding).apply(u, smooth);
    // Odd padding triples the input, and each pass's error goes through the other's gain.
    new Expected(
            Arrays.copyOfRange(both, padding * c.p, padding * c.p + u.length),
            2 * 3 * steady * c.expect.adjointGain())
        .check("zero phase with " + padding + " " + kind, smooth);
  }

  /** The plant x₊ = a·x + u grows by e^60, and the controller u = r − a·y makes each y its r. */
  @Property(seed = SEED, tries = 40)
  void aGrowingPlantFollowsItsController(
      @ForAll("solvers") String solver, @ForAll boolean strict, @ForAll Random random) {
    int length = 300 + Sizes.upTo(2100, random);
    double a = Math.exp(60.0 / length);
    DoubleStream stream =
        DoubleCascade.of(
                Model.of("" + a, "1", "1").system(),
                Accuracy.exactFor(length),
                PlanOptions.DEFAULT.withStrict(strict).withSolver(solver))
            .newStream();
    double[] wanted = DoubleValues.noise(length, random);
    double[] y = new double[length];
    for (int l = 0; l < length; l++) {
      double[] u = {(double) (wanted[l] - (l == 0 ? 0 : a * y[l - 1]))};
      stream.process(u, 0, y, l, 1);
    }
    // The closed loop has a gain of 1, and the plant's inputs are up to 1 + a.
    new Expected(Plain.widen(wanted), (1 + a) * DoubleValues.ROUNDING).check("a = " + a, y);
  }

  @Provide
  Arbitrary<String> solvers() {
    return Arbitraries.of(DoubleSolvers.names());
  }

  @Property(seed = SEED)
  void badArgumentsAreRefusedBeforeAnythingIsWritten(@ForAll("cases") DoubleCase c) {
    double[] y = c.blank();
    DoubleStream stream = c.plan.newStream();
    assertRefused(() -> stream.process(c.u, 1, y, 0, c.length), "u");
    assertRefused(() -> stream.process(c.u, 0, y, 1, c.length), "y");
    assertRefused(() -> c.plan.apply(c.u, y, new double[c.m + 1]), "initialState");
    assertArrayEquals(c.blank(), y);
    assertEquals(0, stream.position());
  }
}
