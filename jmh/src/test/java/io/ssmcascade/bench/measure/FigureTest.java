package io.ssmcascade.bench.measure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Spreads, and the mark of noise. */
class FigureTest {
  @Test
  void anOutlierMovesNeitherTheValueNorTheSpread() {
    assertEquals(
        "100 ±2%", Figure.of(new double[] {97, 98, 99, 100, 101, 102, 500}, false).toString());
  }

  @Test
  void aWideOrDisturbedFigureIsMarked() {
    assertEquals("80 ±16%†", Figure.of(new double[] {72, 80, 97.6}, false).toString());
    assertEquals("80 ±0%†", Figure.of(new double[] {80, 80, 80}, true).toString());
  }

  @Test
  void aRatioIsTakenRoundByRoundSoThatSharedNoiseCancels() {
    assertEquals(
        "2 ±0%",
        Figure.ofRatios(new double[] {2, 8, 20}, new double[] {1, 4, 10}, false).toString());
  }
}
