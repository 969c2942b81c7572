package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.plan.Tier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One tier of chunks at work on a signal; {@link Tier} has the formulas. Whole chunks go through
 * matrix products. An unfinished chunk is held, padded with zeros, and only the rows that are due
 * are computed, to the same bits.
 */
final class DoubleChunks implements DoubleLevel {
  private static final double[] NONE = {};

  private final DoubleTier tier;

  /** Null for the overhang, which only adds its head to outputs that are already there. */
  private final @Nullable DoubleLevel above;

  /** 1 if this tier serves another, which needs each output before it has that part's input. */
  private final int ahead;

  /** The chunks whose outputs stay in L1 between their two products. */
  private final int strip;

  private final double[] held;
  private final double[] rows;

  /** W for the current chunk. */
  private final double[] carry;

  /** The parts of the current chunk that have come. */
  private int phase;

  /**
   * Whether {@link #rows} holds expand·W plus the head's terms for the first {@link #summed} parts.
   */
  private boolean expanded;

  private int summed;

  /** The head's first column, once a single sample has needed it. */
  private double[] taps = NONE;

  DoubleChunks(DoubleTier tier, @Nullable DoubleLevel above, boolean lowest) {
    this.tier = tier;
    this.above = above;
    ahead = lowest ? 0 : 1;
    held = new double[tier.head().columns()];
    rows = new double[tier.head().rows()];
    strip = Tuning.stripColumns((long) (held.length + rows.length) * Double.BYTES);
    carry = new double[tier.expand().columns()];
  }

  void reset() {
    Arrays.fill(held, 0, phase * tier.inputs(), 0);
    Arrays.fill(carry, 0);
    phase = 0;
    expanded = false;
  }

  /** After a reset, sets W for the first chunk, and returns W for that chunk's first part. */
  double[] start(double[] first) {
    System.arraycopy(first, 0, carry, 0, carry.length);
    tier.expand().multiplyRows(0, tier.outputs(), carry, 0, rows, false);
    return rows;
  }

  @Override
  public void advance(double[] in, int n, double[] out, Outputs wanted, DoubleScratch scratch) {
    process(in, 0, n, out, 0, wanted, scratch);
  }

  /**
   * Takes n parts, and gives their outputs if they are wanted. A part with a NaN or an infinity is
   * taken alone: in a product it would meet the zeros above the head's diagonal, and spoil earlier
   * outputs.
   */
  void process(
      double[] in,
      int inAt,
      int n,
      double[] out,
      int outAt,
      Outputs wanted,
      DoubleScratch scratch) {
    int p = tier.inputs();

    for (int done = 0; done < n; ) {
      int at = inAt + done * p;
      int count =
          n - done == 1 ? 1 : Math.max(1, DoubleKernels.finitePrefix(in, at, (n - done) * p) / p);
      int taken =
          phase + count < tier.size()
              ? 0
              : finish(in, at, count, out, outAt + done * tier.outputs(), wanted, scratch);
      hold(
          in,
          at + taken * p,
          count - taken,
          out,
          outAt + (done + taken) * tier.outputs(),
          taken > 0,
          wanted);
      done += count;
    }
  }

  /**
   * Takes one sample of one channel by a plain loop, unless it starts or ends a chunk. Returns
   * whether it did.
   */
  boolean processOne(double[] u, int uAt, double[] y, int yAt) {
    if (!expanded
        || summed != phase
        || phase + 1 >= tier.size()
        || held.length + rows.length != 2 * tier.size()) {
      return false;
    }
    if (taps.length == 0) {
      taps = tier.taps();
    }
    held[phase] = u[uAt];
    DoubleKernels.addMultiple(taps.length - phase, u[uAt], taps, rows, phase);
    y[yAt] = rows[phase];
    summed = ++phase;
    return true;
  }

  /** Handles every chunk that these parts complete, and returns how many parts that took. */
  private int finish(
      double[] in,
      int inAt,
      int n,
      double[] out,
      int outAt,
      Outputs wanted,
      DoubleScratch scratch) {
    int size = tier.size();
    int begun = phase > 0 ? 1 : 0;
    int lead = begun * (size - phase);
    int whole = (n - lead) / size;
    int wholeIn = inAt + lead * tier.inputs();
    int wholeOut = outAt + lead * tier.outputs();
    int r = tier.project().rows();
    int s = carry.length;
    System.arraycopy(in, inAt, held, phase * tier.inputs(), lead * tier.inputs());
    double[] z = scratch.take(r * (begun + whole));
    double[] w = scratch.take(s * (begun + whole + 1));
    try {
      if (wanted == Outputs.WANTED && begun == 1) {
        emit(phase + ahead, size, size, out, outAt + ahead * tier.outputs());
      }
      if (above != null) {
        tier.project().multiply(begun, held, 0, held.length, z, 0, r, false);
        tier.project().multiply(whole, in, wholeIn, held.length, z, begun * r, r, false);
        System.arraycopy(carry, 0, w, 0, s);
        above.advance(z, begun + whole, w, wanted, scratch);
        System.arraycopy(w, (begun + whole) * s, carry, 0, s);
      }
      for (int j = 0; wanted == Outputs.WANTED && j < whole; j += strip) {
        int count = Math.min(strip, whole - j);
        int to = wholeOut + j * rows.length;
        if (above != null) {
          tier.expand().multiply(count, w, (begun + j) * s, s, out, to, rows.length, false);
        }
        tier.head()
            .multiply(
                count, in, wholeIn + j * held.length, held.length, out, to, rows.length, true);
      }
    } finally {
      scratch.release();
      scratch.release();
    }
    Arrays.fill(held, 0, begun * held.length, 0);
    phase = 0;
    expanded = false;
    return lead + whole * size;
  }

  /** Holds parts that do not complete their chunk. {@code fresh} if that chunk has just begun. */
  private void hold(
      double[] in, int inAt, int n, double[] out, int outAt, boolean fresh, Outputs wanted) {
    System.arraycopy(in, inAt, held, phase * tier.inputs(), n * tier.inputs());
    int skipped = wanted == Outputs.SKIPPED ? n : fresh ? 0 : ahead;
    emit(phase + skipped, phase + n + ahead, phase + n, out, outAt + skipped * tier.outputs());
    phase += n;
  }

  /**
   * Writes the outputs of the parts [from, to) of the held chunk, of which {@code known} have come.
   */
  private void emit(int from, int to, int known, double[] out, int outAt) {
    int first = from * tier.outputs();
    int end = to * tier.outputs();
    if (first >= end) {
      return;
    }
    if (above != null && tier.head().isChained()) {
      // Each new part adds its terms to all later rows, so no sample waits for a long chain.
      if (!expanded) {
        tier.expand().multiplyRows(first, rows.length, carry, 0, rows, false);
        expanded = true;
        summed = 0;
      }
      tier.head().addColumns(summed * tier.inputs(), known * tier.inputs(), first, held, rows);
      summed = known;
    } else {
      if (above != null) {
        tier.expand().multiplyRows(first, end, carry, 0, rows, false);
      } else {
        System.arraycopy(out, outAt, rows, first, end - first);
      }
      tier.head().multiplyRows(first, end, held, 0, rows, true);
    }
    System.arraycopy(rows, first, out, outAt, end - first);
  }

  @Override
  public void state(double[] x) {
    if (above != null) {
      above.state(x);
    }
    tier.fold(x, held, phase);
  }
}
