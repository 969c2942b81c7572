package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.kernel.filter.DoubleSectionTiles;
import org.jspecify.annotations.Nullable;

/**
 * One section of a {@link RestartingRecurrence}. Sections form a chain of objects, since a loop
 * over so few values of an array costs more than their arithmetic.
 */
final class Section {
  final @Nullable Section next;

  private final double a;
  private final double g;
  private final double d;
  private final double c1;
  private final double c2;

  /** Its matrix to the power of one chunk. */
  private final double p11;

  private final double p12;
  private final double p21;
  private final double p22;

  /** The state now. */
  double now1;

  double now2;

  /** What the samples of this chunk alone have left. */
  private double own1;

  private double own2;

  /** The state at this chunk's start. */
  private double start1;

  private double start2;

  /** What the samples of this period alone had left there. */
  private double fresh1;

  private double fresh2;

  /** Makes the chain of the sections from this one on. */
  Section(Restarts plan, int index) {
    double[] c = plan.sections().coefficients();
    next = index + 1 < plan.sections().count() ? new Section(plan, index + 1) : null;
    a = c[5 * index + 1];
    g = c[5 * index + 2];
    d = c[5 * index + 3];
    c1 = c[5 * index + 4];
    c2 = c[5 * index + 5];
    p11 = plan.power()[4 * index];
    p12 = plan.power()[4 * index + 1];
    p21 = plan.power()[4 * index + 2];
    p22 = plan.power()[4 * index + 3];
  }

  /** Takes another's states, or without one starts from zero. */
  void set(@Nullable Section other) {
    now1 = other == null ? 0 : other.now1;
    now2 = other == null ? 0 : other.now2;
    own1 = other == null ? 0 : other.own1;
    own2 = other == null ? 0 : other.own2;
    start1 = other == null ? 0 : other.start1;
    start2 = other == null ? 0 : other.start2;
    fresh1 = other == null ? 0 : other.fresh1;
    fresh2 = other == null ? 0 : other.fresh2;
  }

  /** Takes a sample, and returns y with this section's share. */
  double step(double u, double y) {
    double first = now1;
    double last = now2;
    now1 = Scalar.mulAdd(a, first, Scalar.mulAdd(g, last, u));
    now2 = Scalar.mulAdd(d, last, first);
    return Scalar.mulAdd(c2, last, Scalar.mulAdd(c1, first, y));
  }

  /** Takes a sample into the chunk's own total. */
  void lead(double u) {
    double first = own1;
    own1 = Scalar.mulAdd(a, first, Scalar.mulAdd(g, own2, u));
    own2 = Scalar.mulAdd(d, own2, first);
  }

  /** Ends a chunk whose samples came one at a time. */
  void endChunk(boolean endsPeriod) {
    pass(own1, own2, endsPeriod);
    own1 = 0;
    own2 = 0;
  }

  /** Ends a chunk whose total is in two rows of lanes, and writes the state at its start there. */
  void endChunk(double[] lanes, int at, boolean endsPeriod) {
    double first = lanes[at];
    double last = lanes[at + DoubleSectionTiles.WIDTH];
    lanes[at] = start1;
    lanes[at + DoubleSectionTiles.WIDTH] = start2;
    pass(first, last, endsPeriod);
  }

  private void pass(double total1, double total2, boolean endsPeriod) {
    double first = Scalar.mulAdd(p11, fresh1, Scalar.mulAdd(p12, fresh2, total1));
    double last = Scalar.mulAdd(p22, fresh2, Scalar.mulAdd(p21, fresh1, total2));
    fresh1 = endsPeriod ? 0 : first;
    fresh2 = endsPeriod ? 0 : last;
    now1 = endsPeriod ? first : Scalar.mulAdd(p11, start1, Scalar.mulAdd(p12, start2, total1));
    now2 = endsPeriod ? last : Scalar.mulAdd(p22, start2, Scalar.mulAdd(p21, start1, total2));
    start1 = now1;
    start2 = now2;
  }
}
