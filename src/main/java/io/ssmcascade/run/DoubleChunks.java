package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.packing.DoubleResponse;
import io.ssmcascade.plan.Tier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One tier of chunks at work on a signal; {@link Tier} has the formulas. Whole chunks go through
 * matrix products. An unfinished chunk is held, padded with zeros, and only the rows that are due
 * are computed, to the same bits.
 *
 * <p>So is a chunk with a NaN or an infinity. In a product that value would meet the zeros above
 * the head's diagonal, and spoil earlier outputs.
 */
final class DoubleChunks implements DoubleLevel {
  private static final double[] NONE = {};

  private final DoubleTier tier;
  private final DoubleResponse response;
  private final int size;
  private final int inputs;
  private final int outputs;

  /** Null for the overhang, which only adds its head to outputs that are already there. */
  private final @Nullable DoubleLevel above;

  /** 1 if this tier serves another, which needs each output before it has that part's input. */
  private final int ahead;

  /** The chunks that stay in L1 while all the panels pass. */
  private final int strip;

  /** Whether Z is smaller than a chunk, and has a NaN or an infinity if the chunk has. */
  private final boolean vouches;

  private final double[] held;
  private final double[] rows;

  /** W for the current chunk. */
  private final double[] carry;

  /** The parts of the current chunk that have come. */
  private int phase;

  /** The parts whose terms {@link #rows} holds beside expand·W, or −1 if it holds nothing. */
  private int summed = -1;

  /** The head's first column, once a single sample has needed it. */
  private double[] taps = NONE;

  DoubleChunks(DoubleTier tier, @Nullable DoubleLevel above, boolean lowest) {
    this.tier = tier;
    this.above = above;
    response = tier.response();
    size = tier.size();
    inputs = tier.inputs();
    outputs = tier.outputs();
    ahead = lowest ? 0 : 1;
    held = new double[response.columns()];
    rows = new double[response.rows()];
    carry = new double[response.carried()];
    vouches = tier.project().readsAll() && tier.project().rows() < held.length;
    strip =
        Tuning.stripColumns((long) (held.length + rows.length) * Double.BYTES, response.bytes());
  }

  void reset() {
    Arrays.fill(carry, 0);
    empty();
  }

  void copyFrom(DoubleChunks other) {
    System.arraycopy(other.held, 0, held, 0, held.length);
    System.arraycopy(other.rows, 0, rows, 0, rows.length);
    System.arraycopy(other.carry, 0, carry, 0, carry.length);
    phase = other.phase;
    summed = other.summed;
  }

  private void empty() {
    Arrays.fill(held, 0, phase * inputs, 0);
    phase = 0;
    summed = -1;
  }

  @Override
  public void advance(double[] in, int n, double[] out, Outputs wanted, DoubleScratch scratch) {
    process(in, 0, n, out, 0, wanted, scratch);
  }

  /** Takes n parts, and gives their outputs if they are wanted. */
  void process(
      double[] in,
      int inAt,
      int n,
      double[] out,
      int outAt,
      Outputs wanted,
      DoubleScratch scratch) {
    int taken = phase == 0 ? 0 : Math.min(n, size - phase);
    hold(in, inAt, taken, out, outAt, wanted);
    int whole = (n - taken) / size;
    if (whole > 0 || phase == size) {
      finish(in, inAt + taken * inputs, whole, out, outAt + taken * outputs, wanted, scratch);
      taken += whole * size;
      if (wanted == Outputs.WANTED) {
        emit(0, ahead, out, outAt + taken * outputs);
      }
    }
    hold(in, inAt + taken * inputs, n - taken, out, outAt + taken * outputs, wanted);
    if (wanted == Outputs.SKIPPED) {
      emit(phase, phase + ahead, out, outAt + n * outputs);
    }
  }

  /**
   * Takes one sample of one channel by a plain loop, unless it starts or ends a chunk. Returns
   * whether it did.
   */
  boolean processOne(double[] u, int uAt, double[] y, int yAt) {
    if (summed != phase || phase + 1 >= size || inputs + outputs != 2) {
      return false;
    }
    if (taps.length == 0) {
      taps = tier.taps();
    }
    held[phase] = u[uAt];
    DoubleKernels.addSample(taps, held, phase, rows);
    y[yAt] = rows[phase];
    summed = ++phase;
    return true;
  }

  /**
   * Passes up the held chunk if it is complete, with n whole ones, and gives the outputs of those.
   */
  private void finish(
      double[] in,
      int inAt,
      int n,
      double[] out,
      int outAt,
      Outputs wanted,
      DoubleScratch scratch) {
    int begun = phase / size;
    int r = tier.project().rows();
    int s = carry.length;
    double[] z = scratch.take(r * (begun + n));
    double[] w = scratch.take(s * (begun + n + 1));
    try {
      boolean clean = false;
      if (above != null) {
        tier.project().multiply(begun, held, 0, held.length, z, 0, r, false);
        tier.project().multiply(n, in, inAt, held.length, z, begun * r, r, false);
        // Where every input reaches Z, the few values of Z vouch for the many.
        clean = vouches && DoubleKernels.finitePrefix(z, begun * r, n * r) == n * r;
        System.arraycopy(carry, 0, w, 0, s);
        above.advance(z, begun + n, w, wanted, scratch);
      }
      empty();
      for (int j = 0; wanted == Outputs.WANTED && j < n; ) {
        int at = inAt + j * held.length;
        int count = Math.min(strip, n - j);
        int finite =
            clean ? count * held.length : DoubleKernels.finitePrefix(in, at, count * held.length);
        count = finite == count * held.length ? count : finite / held.length;
        if (count > 0) {
          response.multiply(count, w, (begun + j) * s, in, at, out, outAt + j * rows.length);
          j += count;
        } else {
          System.arraycopy(w, (begun + j) * s, carry, 0, s);
          emit(0, ahead, out, outAt + j * rows.length);
          hold(in, at, size, out, outAt + j++ * rows.length, wanted);
          empty();
        }
      }
      System.arraycopy(w, (begun + n) * s, carry, 0, s);
    } finally {
      scratch.release();
      scratch.release();
    }
  }

  /** Adds parts to the held chunk. One that is not finite comes alone. */
  private void hold(double[] in, int inAt, int n, double[] out, int outAt, Outputs wanted) {
    for (int done = 0; done < n; ) {
      int at = inAt + done * inputs;
      int count = n - done;
      if (count > 1 && wanted == Outputs.WANTED) {
        count = Math.max(1, DoubleKernels.finitePrefix(in, at, count * inputs) / inputs);
      }
      System.arraycopy(in, at, held, phase * inputs, count * inputs);
      phase += count;
      if (wanted == Outputs.WANTED) {
        emit(
            phase - count + ahead,
            Math.min(size, phase + ahead),
            out,
            outAt + (done + ahead) * outputs);
      }
      done += count;
    }
  }

  /** Writes the outputs of the parts [from, to) of the held chunk. */
  private void emit(int from, int to, double[] out, int outAt) {
    if (from >= to) {
      return;
    }
    int first = from * outputs;
    int end = to * outputs;
    if (above != null && response.isChained()) {
      // Each new part adds its terms to all later rows, so no sample waits for a long chain.
      if (summed < 0) {
        response.expand(first, rows.length, carry, rows);
        summed = 0;
      }
      response.addHead(summed * inputs, phase * inputs, first, rows.length, held, rows);
      summed = phase;
    } else {
      if (above != null) {
        response.expand(first, end, carry, rows);
      } else {
        System.arraycopy(out, outAt, rows, first, end - first);
      }
      response.addHead(0, held.length, first, end, held, rows);
    }
    System.arraycopy(rows, first, out, outAt, end - first);
  }

  @Override
  public void state(double[] x, int channel, int channels) {
    if (above != null) {
      above.state(x, channel, channels);
    }
    tier.fold(x, i -> held[i * channels + channel], phase);
  }
}
