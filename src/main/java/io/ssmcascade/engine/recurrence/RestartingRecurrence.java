package io.ssmcascade.engine.recurrence;

import io.ssmcascade.numerics.BandMatrix;
import org.jspecify.annotations.Nullable;

/** Sections with {@link Restarts}, whose chunks and single samples give the same bits. */
final class RestartingRecurrence extends Recurrence {
  private final Section first;
  private final double direct;

  /** A chunk, or without chunks a period, less one. */
  private final long mask;

  /** Within that, the first sample that the next period must know of. */
  private final long lead;

  RestartingRecurrence(Restarts plan) {
    super(plan);
    first = new Section(plan, 0);
    direct = plan.sections().coefficients()[0];
    mask = (plan.chunk() > 0 ? plan.chunk() : plan.period()) - 1;
    lead = plan.period() - plan.window();
  }

  @Override
  void set(@Nullable Recurrence other) {
    Section from = other == null ? null : ((RestartingRecurrence) other).first;
    for (Section s = first; s != null; s = s.next, from = from == null ? null : from.next) {
      s.set(from);
    }
  }

  @Override
  BandMatrix state() {
    int at = 0;
    for (Section s = first; s != null; s = s.next) {
      lanes[at++] = s.now1;
      lanes[at++] = s.now2;
    }
    return plan.sections().state(lanes, 0, 1);
  }

  @Override
  public double step(long sample, double u) {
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

  @Override
  void pass(long sample, int count) {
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
