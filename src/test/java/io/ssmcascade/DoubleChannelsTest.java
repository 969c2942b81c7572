package io.ssmcascade;

import static io.ssmcascade.testing.Checks.assertClose;
import static io.ssmcascade.testing.Checks.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ssmcascade.testing.Design;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Exact;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.Sizes;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Interleaved channels through one plan. */
class DoubleChannelsTest {
  @Property(seed = "90", tries = 120)
  void eachChannelMatchesTheNaiveSumAndKeepsItsNanToItself(
      @ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    Model model =
        Model.around(
            family.matrix(Sizes.upTo(random.nextBoolean() ? 8 : 70, random), 0.9, random),
            1,
            1,
            random);
    int channels = Sizes.upTo(70, random);
    int length = Sizes.upTo(500, random) + 100 * random.nextInt(3);
    boolean windowed = random.nextInt(5) == 0;
    DoubleCascade plan =
        DoubleCascade.of(model.system(), windowed ? Accuracy.stages(5) : Accuracy.tolerance(1e-9));
    NaiveSum oracle = new NaiveSum(model, windowed ? 32 : length);
    double[] u = DoubleValues.noise(channels * length, random);
    double[] y = new double[u.length];
    plan.applyChannels(u, y, channels);
    // 0.9^400 is below rounding, so these lags hold the whole gain.
    double truncation = windowed ? 0 : 1e-9 * new NaiveSum(model, 400).sumFrom(0);
    for (int c = 0; c < channels; c += 1 + channels / 5) {
      assertClose(
          oracle.apply(Plain.every(Plain.widen(u), c, channels)),
          Plain.every(Plain.widen(y), c, channels),
          oracle.rounding(DoubleValues.ULP) + truncation,
          plan);
    }
    int bad = random.nextInt(u.length);
    u[bad] = Double.NaN;
    double[] streamed = new double[u.length + 3];
    DoubleChannelStream stream = plan.newChannelStream(channels);
    stream.process(u, new double[u.length]);
    stream.reset();
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, Sizes.upTo(100, random) - 1);
      stream.process(u, done * channels, streamed, 3 + done * channels, count);
      done += count;
    }
    for (int i = 0; i < y.length; i++) {
      if (i < bad || (i - bad) % channels != 0 || (i - bad) / channels >= plan.memory()) {
        assertEquals(y[i], streamed[3 + i], 0);
      }
    }
  }

  /** A loose tolerance makes the lags that are kept show far above rounding. */
  @ParameterizedTest
  @ValueSource(strings = {"0.3", "0.5", "0.7", "0.9"})
  void channelsKeepTheLagsThatOneChannelKeeps(String pole) {
    DoubleCascade plan =
        DoubleCascade.of(Model.of(pole, "1", "1").system(), Accuracy.tolerance(0.1));
    double[] u = DoubleValues.of(400, l -> 1);
    double[] y = new double[16 * u.length];
    plan.applyChannels(DoubleValues.of(y.length, l -> 1), y, 16);
    assertClose(
        Plain.widen(DoubleValues.apply(plan, u)),
        Plain.every(Plain.widen(y), 3, 16),
        2 * Math.min(plan.roundingEstimate(), DoubleValues.ROUNDING / (1 - Plain.values(pole)[0])),
        plan);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 19})
  void threadsAndLongSignalsRepeatTheBits(int channels) {
    Model model = Design.of(4, false, 0.05, Design.Band.LOW).series();
    DoubleCascade plan = DoubleCascade.of(model.system(), Accuracy.tolerance(1e-12));
    double[] u = DoubleValues.noise(channels * 40_001, new Random(91));
    double[] alone = new double[u.length];
    double[] y = new double[u.length];
    plan.applyChannels(u, alone, channels);
    plan.applyChannels(u, y, channels, job -> new Thread(job).start(), 3);
    assertArrayEquals(alone, y);
    assertClose(
        Exact.outputs(model, Plain.every(Plain.widen(u), 1, channels)),
        Plain.every(Plain.widen(y), 1, channels),
        DoubleValues.allowed(plan, 1e-12, new NaiveSum(model, 2000).sumFrom(0)),
        plan);
  }

  @Test
  void badArgumentsAreRefused() {
    DoubleCascade plan = DoubleCascade.of(Model.of("0.5", "1", "1").system(), Accuracy.exactFor(3));
    double[] u = new double[8];
    assertRefused(() -> plan.applyChannels(u, new double[8], 3), "multiple of the 3 channels");
    assertRefused(() -> plan.applyChannels(u, new double[8], 0), "channels");
    assertRefused(() -> plan.applyChannels(u, new double[8], 2), "at most 3 samples");
    assertRefused(() -> plan.applyChannels(u, u, 4), "overlaps");
    DoubleCascade wide =
        DoubleCascade.of(Model.of("0.5", "1 1", "1").system(), Accuracy.exactFor(3));
    assertRefused(() -> wide.newChannelStream(2), "one input and one output");
  }
}
