package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.filter.DoubleSectionTiles;
import io.ssmcascade.numerics.BandMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One signal through sections, in double for either element type. Whole chunks run side by side in
 * the lanes, twice: from zero to find what each leaves behind, and from their true states for the
 * outputs. Other samples take the same steps one at a time, and with restarts to the same bits.
 */
final class Recurrence {
  static final int WIDTH = DoubleSectionTiles.WIDTH;

  private final Restarts plan;
  private final Section first;
  private final double direct;
  private final boolean restarts;

  /** A chunk, or without chunks a period, less one. */
  private final long mask;

  /** Within that, the first sample that the next period must know of. */
  private final long lead;

  /** Room for the states of chunks that run side by side. */
  private final double[] lanes;

  Recurrence(Restarts plan) {
    this.plan = plan;
    first = new Section(plan, 0);
    direct = plan.sections().coefficients()[0];
    restarts = plan.restarts();
    mask = (plan.chunk() > 0 ? plan.chunk() : plan.period()) - 1;
    lead = plan.period() - plan.window();
    lanes = new double[2 * plan.sections().count() * WIDTH];
  }

  /** Takes another's states, or without one starts from zero. */
  void set(@Nullable Recurrence other) {
    Section from = other == null ? null : other.first;
    for (Section s = first; s != null; s = s.next, from = from == null ? null : from.next) {
      s.set(from);
    }
  }

  BandMatrix state() {
    int at = 0;
    for (Section s = first; s != null; s = s.next) {
      lanes[at++] = s.now1;
      lanes[at++] = s.now2;
    }
    return plan.sections().state(lanes, 0, 1);
  }

  /** Takes the sample of this number, and returns its output. */
  double step(long sample, double u) {
    return restarts ? stepTowardsRestart(sample, u) : plainStep(sample, u);
  }

  private double plainStep(long sample, double u) {
    // The first sections are written out, which lets C2 move their coefficients out of the caller's
    // loop. Each finds its own share of y, so that none waits for the one before.
    double y = first.step(u, direct * u);
    Section s = first.next;
    if (s != null) {
      y += s.step(u, 0);
      s = s.next;
    }
    if (s != null) {
      y += s.step(u, 0);
      s = s.next;
    }
    if (s != null) {
      y += s.step(u, 0);
      s = s.next;
    }
    for (; s != null; s = s.next) {
      y += s.step(u, 0);
    }
    if (DoubleSubnormals.due(sample, 1)) {
      flush();
    }
    return y;
  }

  private void flush() {
    for (Section s = first; s != null; s = s.next) {
      s.flush();
    }
  }

  private double stepTowardsRestart(long sample, double u) {
    double y = direct * u;
    boolean leads = (sample & mask) >= lead;
    for (Section s = first; s != null; s = s.next) {
      y = s.step(u, y);
      if (leads) {
        s.lead(u);
      }
    }
    for (Section s = (sample & mask) == mask ? first : null; s != null; s = s.next) {
      s.endChunk(((sample + 1) & (plan.period() - 1)) == 0);
    }
    return y;
  }

  /**
   * Takes whole chunks, of which the first starts at this sample.
   *
   * @param work holds their inputs in rows from {@code row} on, ld apart, and gets their outputs in
   *     its second half
   */
  void chunks(long sample, int count, double[] work, int row, int ld, boolean reads) {
    double[] c = plan.sections().coefficients();
    int size = plan.chunk();
    Arrays.fill(lanes, 0);
    DoubleSectionTiles.run(c, lanes, 0, size, work, row, work, 0, ld, WIDTH / 2, false);
    if (restarts) {
      passTowardsRestart(sample, count);
    } else {
      int at = 0;
      for (Section s = first; s != null; s = s.next, at += 2 * WIDTH) {
        s.passChunks(lanes, at, count);
      }
      flush();
    }
    if (reads) {
      DoubleSectionTiles.run(
          c, lanes, 0, size, work, row, work, work.length / 2 + row, ld, WIDTH / 2, true);
    }
  }

  private void passTowardsRestart(long sample, int count) {
    for (int j = 0; j < count; j++) {
      sample += plan.chunk();
      boolean endsPeriod = (sample & (plan.period() - 1)) == 0;
      int at = j;
      for (Section s = first; s != null; s = s.next, at += 2 * WIDTH) {
        s.endChunk(lanes, at, endsPeriod);
      }
    }
  }
}
