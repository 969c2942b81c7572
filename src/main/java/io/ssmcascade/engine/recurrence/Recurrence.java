package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.filter.DoubleSectionTiles;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.SampleStep;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One signal through sections, in double for either element type. Whole chunks run side by side in
 * the lanes, twice: from zero to find what each leaves behind, and from their true states for the
 * outputs. Other samples take the same steps one at a time.
 */
abstract class Recurrence implements SampleStep {
  static final int WIDTH = DoubleSectionTiles.WIDTH;

  final Restarts plan;

  /** Room for the states of chunks that run side by side. */
  final double[] lanes;

  Recurrence(Restarts plan) {
    this.plan = plan;
    lanes = new double[2 * plan.sections().count() * WIDTH];
  }

  static Recurrence of(Restarts plan) {
    return plan.restarts() ? new RestartingRecurrence(plan) : new PlainRecurrence(plan);
  }

  /** Takes the states of another of its kind, or without one starts from zero. */
  abstract void set(@Nullable Recurrence other);

  abstract BandMatrix state();

  /** Passes chunks whose totals are in the lanes, and leaves their first states there. */
  abstract void pass(long sample, int count);

  /**
   * Takes whole chunks, of which the first starts at this sample.
   *
   * @param work holds their inputs in rows from {@code row} on, ld apart, and gets their outputs in
   *     its second half
   */
  final void chunks(long sample, int count, double[] work, int row, int ld, boolean reads) {
    double[] c = plan.sections().coefficients();
    int size = plan.chunk();
    Arrays.fill(lanes, 0);
    DoubleSectionTiles.run(c, lanes, 0, size, work, row, work, 0, ld, WIDTH / 2, false);
    pass(sample, count);
    if (reads) {
      DoubleSectionTiles.run(
          c, lanes, 0, size, work, row, work, work.length / 2 + row, ld, WIDTH / 2, true);
    }
  }
}
