package io.ssmcascade.bench.gate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The gate's decision, on made-up times. */
class VerdictTest {
  private final Random random = new Random(1);

  private Comparison forks(int count, double slowdown, double noise) {
    return new Comparison(
        random.doubles(count, -noise, noise).map(log -> slowdown * Math.exp(log)).toArray());
  }

  private Verdict verdict(double first, double rerun, double noise) {
    return Verdict.of(List.of(forks(5, first, noise), forks(5, rerun, noise)), 1.1);
  }

  @Test
  void aSlowdownOverTheThresholdInBothRunsIsARegression() {
    assertEquals(Verdict.REGRESSION, verdict(1.2, 1.2, 0.05));
  }

  @Test
  void aSignificantSlowdownUnderTheThresholdPassesAndSoDoesAGain() {
    assertEquals(Verdict.PASS, verdict(1.05, 1.05, 0.01));
    assertEquals(Verdict.PASS, verdict(0.5, 0.5, 0.05));
  }

  @Test
  void aSlowdownThatTheRerunDoesNotConfirmRaisesNoAlarm() {
    assertEquals(Verdict.TOO_NOISY, verdict(1.3, 1.05, 0.02));
  }

  @Test
  void noiseAloneNeverRaisesAnAlarm() {
    int alarms = 0;
    for (int i = 0; i < 200; i++) {
      alarms += verdict(1, 1, 0.2) == Verdict.REGRESSION ? 1 : 0;
    }
    assertEquals(0, alarms);
  }

  @Test
  void aSteadySlowdownAtTheThresholdIsTooCloseAndNotTooNoisy() {
    Comparison set = new Comparison(new double[] {1.09, 1.095, 1.099, 1.106, 1.111});
    assertEquals(Verdict.TOO_CLOSE, Verdict.of(List.of(set, set), 1.1));
    Comparison wild = new Comparison(new double[] {0.9, 1.02, 1.099, 1.2, 1.35});
    assertEquals(Verdict.TOO_NOISY, Verdict.of(List.of(wild, wild), 1.1));
  }

  @Test
  void theWorstContestDecides() {
    assertEquals(Verdict.TOO_NOISY, Verdict.PASS.orWorse(Verdict.TOO_NOISY));
    assertEquals(Verdict.REGRESSION, Verdict.REGRESSION.orWorse(Verdict.TOO_NOISY));
  }
}
