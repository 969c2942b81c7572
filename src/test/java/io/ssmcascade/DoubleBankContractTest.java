package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;

/** The contract for banks on [batch, length, channel], strict and fastest. */
@Tag("slow")
class DoubleBankContractTest {
  private static final Executor THREADS = job -> new Thread(job).start();

  @Property(seed = "310", tries = 40, shrinking = ShrinkingMode.OFF)
  void aBatchAndItsAdjointMatchTheNaiveSum(@ForAll boolean strict, @ForAll long seed) {
    DoubleBankScenario s = DoubleBankScenario.of(strict, new Random(seed));
    double[] kept = s.u().clone();
    s.assertRight(s.u(), s.output(s.u()));
    // The transpose of a Toeplitz matrix is that matrix with rows and columns reversed.
    double[] gradient = s.blank();
    s.bank().applyBatchAdjoint(s.u(), gradient, s.batch());
    s.assertRight(s.reversed(s.u()), s.reversed(gradient));
    assertArrayEquals(kept, s.u());
  }

  @Property(seed = "311", tries = 40, shrinking = ShrinkingMode.OFF)
  void aStreamInAnyPiecesMatchesTheNaiveSum(@ForAll boolean strict, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleBankScenario s = DoubleBankScenario.of(strict, random);
    DoubleBankStream stream = s.bank().newStream(s.batch());
    double[] y = s.blank();
    s.feedInPieces(stream, s.blank(), y, 0, s.length(), random);
    stream.reset();
    s.feedInPieces(stream, s.u(), y, 0, s.length(), random);
    s.assertRight(s.u(), y);
    assertEquals(s.length(), stream.position(s.batch() - 1));
    if (strict) {
      assertArrayEquals(s.output(s.u()), y, s::toString);
    }
  }

  @Property(seed = "312", tries = 12, shrinking = ShrinkingMode.OFF)
  void aStrictBankGivesTheBitsOfItsPlans(@ForAll long seed) {
    DoubleBankScenario s = DoubleBankScenario.of(true, new Random(seed));
    double[] y = s.output(s.u());
    for (int c = 0; c < s.channels(); c++) {
      double[] alone = DoubleValues.apply(s.bank().channels().get(c), s.column(s.u(), 0, c));
      assertArrayEquals(alone, s.column(y, 0, c), s::toString);
    }
  }

  @Property(seed = "317", tries = 2, shrinking = ShrinkingMode.OFF)
  void aLongSequenceCrossesManyBlocks(@ForAll boolean strict) {
    Random random = new Random(322);
    List<Model> models =
        IntStream.range(0, 34)
            .mapToObj(c -> Model.around(Family.COMPLEX.matrix(24, 0.5, random), 1, 1, random))
            .toList();
    // 0.5^64 is below 1e-19.
    DoubleBankScenario s =
        DoubleBankScenario.of(
            models,
            Accuracy.tolerance(1e-7),
            PlanOptions.DEFAULT.withStrict(strict),
            1e-7,
            64,
            1,
            DoubleValues.noise(34 * 9001, random));
    s.assertRight(s.u(), run(s, 0, s.u()));
    s.assertRight(s.u(), run(s, 1, s.u()));
  }

  @Property(seed = "313", tries = 20, shrinking = ShrinkingMode.OFF)
  void threadsChangeNoBit(@ForAll boolean strict, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleBankScenario s = DoubleBankScenario.of(strict, random);
    int threads = 2 + random.nextInt(3);
    DoubleBank other =
        DoubleBank.of(
            s.models().stream().map(Model::system).toList(),
            s.accuracy(),
            s.options(),
            THREADS,
            threads);
    double[] one = s.blank();
    double[] many = s.blank();
    other.applyBatch(s.u(), many, s.batch(), THREADS, threads);
    assertArrayEquals(s.output(s.u()), many, s::toString);
    s.bank().applyBatchAdjoint(s.u(), one, s.batch());
    other.applyBatchAdjoint(s.u(), many, s.batch(), THREADS, threads);
    assertArrayEquals(one, many, s::toString);
    s.bank().newStream(s.batch()).process(s.u(), one);
    other.newStream(s.batch()).process(s.u(), many, THREADS, threads);
    assertArrayEquals(one, many, s::toString);
  }

  @Property(seed = "314", tries = 40, shrinking = ShrinkingMode.OFF)
  void aBadSampleSpoilsNothingBeforeItOrBesideIt(@ForAll boolean strict, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleBankScenario s = DoubleBankScenario.of(strict, random);
    int b = random.nextInt(s.batch());
    int t = random.nextInt(s.length());
    int c = random.nextInt(s.channels());
    double[] spoiled = s.u().clone();
    spoiled[s.index(b, t, c)] = random.nextBoolean() ? Double.NaN : Double.NEGATIVE_INFINITY;
    for (int call = 0; call < 3; call++) {
      double[] clean = run(s, call, s.u());
      double[] y = run(s, call, spoiled);
      if (!s.models().get(c).outputFirst()) {
        assertFalse(Double.isFinite(y[s.index(b, t, c)]), s::toString);
      }
      for (int l = t; l < s.length(); l++) {
        y[s.index(b, l, c)] = clean[s.index(b, l, c)];
      }
      s.assertRight(s.u(), y);
      // A bank that is not strict may round that channel's earlier outputs in another way.
      for (int l = 0; l < t && !strict; l++) {
        y[s.index(b, l, c)] = clean[s.index(b, l, c)];
      }
      assertArrayEquals(clean, y, s::toString);
    }
  }

  /** Gets the outputs from a batch, from the adjoint, or from a stream. */
  private static double[] run(DoubleBankScenario s, int call, double[] u) {
    double[] y = s.blank();
    switch (call) {
      case 0 -> s.bank().applyBatch(u, y, s.batch());
      case 1 -> s.bank().applyBatchAdjoint(s.reversed(u), y, s.batch());
      default -> s.feedInPieces(s.bank().newStream(s.batch()), u, y, 0, s.length(), new Random(1));
    }
    return call == 1 ? s.reversed(y) : y;
  }

  @Property(seed = "315", tries = 24, shrinking = ShrinkingMode.OFF)
  void oneSequenceIsResetAlone(@ForAll boolean strict, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleBankScenario s = DoubleBankScenario.of(strict, random);
    int b = random.nextInt(s.batch());
    int t = random.nextInt(s.length());
    DoubleBankStream stream = s.bank().newStream(s.batch());
    double[] y = s.blank();
    double[] spoiled = s.u().clone();
    Arrays.fill(spoiled, s.index(b, 0, 0), s.index(b, t, 0), Double.NaN);
    s.feedInPieces(stream, spoiled, y, 0, t, random);
    stream.reset(b);
    s.feed(stream, s.u(), y, t, s.length());
    for (int i = 0; i < s.batch(); i++) {
      assertEquals(s.length() - (i == b ? t : 0), stream.position(i));
    }
    // That sequence is now as if it had been silent until then.
    Arrays.fill(spoiled, s.index(b, 0, 0), s.index(b, t, 0), 0);
    Arrays.fill(y, s.index(b, 0, 0), s.index(b, t, 0), 0);
    s.assertRight(spoiled, y);
  }

  @Property(seed = "316", tries = 30, shrinking = ShrinkingMode.OFF)
  void aCopyAndACheckpointGoOnFromTheSamePlace(
      @ForAll boolean strict, @ForAll boolean resumesStrict, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleBankScenario s = DoubleBankScenario.of(strict, random);
    int t = random.nextInt(s.length());
    DoubleBankStream stream = s.bank().newStream(s.batch());
    double[] y = s.blank();
    s.feedInPieces(stream, s.u(), y, 0, t, random);
    DoubleBankStream copy = stream.copy();
    BankCheckpoint checkpoint = stream.checkpoint();
    double[] copied = y.clone();
    double[] resumed = y.clone();
    s.feedInPieces(stream, s.u(), y, t, s.length(), new Random(seed));
    s.feedInPieces(copy, s.u(), copied, t, s.length(), new Random(seed));
    assertArrayEquals(y, copied, s::toString);

    DoubleBankStream other =
        DoubleBank.of(
                s.models().stream().map(Model::system).toList(),
                s.accuracy(),
                s.options().withStrict(resumesStrict))
            .newStream(s.batch());
    other.resume(checkpoint);
    assertEquals(t, other.position(0));
    s.feedInPieces(other, s.u(), resumed, t, s.length(), random);
    s.assertRight(s.u(), resumed);
  }
}
