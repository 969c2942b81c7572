package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.Tier;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.packing.DoubleChunkOutputs;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;

/**
 * Chunks at work on a signal, as the {@link Lowest} tier, an {@link Upper} one or the {@link
 * Overhang}; {@link Tier} has the formulas. Whole chunks go through matrix products. An unfinished
 * chunk is held, padded with zeros, and only the rows that are due are computed, to the same bits.
 *
 * <p>So is a chunk with a NaN or an infinity. In a product that value would meet the zeros above
 * the head's diagonal, and spoil earlier outputs.
 */
abstract class DoubleChunks {
  final DoubleTier tier;
  final DoubleChunkOutputs response;
  final int size;
  final int inputs;
  final int outputs;

  /** 1 if this tier serves another, which needs each output before it has that part's input. */
  private final int ahead;

  /** The chunks that stay in L1 while all the panels pass. */
  private final int strip;

  final double[] held;
  final double[] rows;

  /** W for the current chunk. */
  final double[] carry;

  /** The parts of the current chunk that have come. */
  int phase;

  private DoubleChunks(DoubleTier tier, int ahead) {
    this.tier = tier;
    response = tier.response();
    size = tier.size();
    inputs = tier.inputs();
    outputs = tier.outputs();
    this.ahead = ahead;
    held = new double[response.columns()];
    rows = new double[response.rows()];
    carry = new double[response.carried()];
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
  }

  void empty() {
    Arrays.fill(held, 0, phase * inputs, 0);
    phase = 0;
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
    int s = carry.length;
    double[] w = scratch.take(s * (begun + n + 1));
    try {
      boolean clean = passUp(in, inAt, n, w, wanted, scratch);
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
    sum(first, end, out, outAt);
    System.arraycopy(rows, first, out, outAt, end - first);
  }

  /** Returns a channel's state after the held parts, given that before them. */
  final BandMatrix fold(BandMatrix x, int channel, int channels) {
    return tier.fold(x, i -> held[i * channels + channel], phase);
  }

  /**
   * Gives W for the held chunk if it is complete, for n whole ones, and for the next. Returns
   * whether those n are known to be finite.
   */
  abstract boolean passUp(
      double[] in, int inAt, int n, double[] w, Outputs wanted, DoubleScratch scratch);

  /** Computes the held chunk's {@link #rows} from first to end, whose place is at {@code outAt}. */
  abstract void sum(int first, int end, double[] out, int outAt);

  /** A tier, which passes each chunk's Z to the level above and gets W back. */
  abstract static class Nested extends DoubleChunks {
    private final DoubleLevel above;

    /** Whether Z is smaller than a chunk, and has a NaN or an infinity if the chunk has. */
    private final boolean vouches;

    /** Whether {@link #rows} holds expand·W and the terms of the first {@link #summed} parts. */
    boolean started;

    int summed;

    private Nested(DoubleTier tier, DoubleLevel above, int ahead) {
      super(tier, ahead);
      this.above = above;
      vouches = tier.project().readsAll() && tier.project().rows() < held.length;
    }

    @Override
    final void copyFrom(DoubleChunks other) {
      super.copyFrom(other);
      started = ((Nested) other).started;
      summed = ((Nested) other).summed;
    }

    @Override
    final void empty() {
      super.empty();
      started = false;
      summed = 0;
    }

    @Override
    final boolean passUp(
        double[] in, int inAt, int n, double[] w, Outputs wanted, DoubleScratch scratch) {
      int begun = phase / size;
      int r = tier.project().rows();
      double[] z = scratch.take(r * (begun + n));
      try {
        tier.project().multiply(begun, held, 0, held.length, z, 0, r, false);
        tier.project().multiply(n, in, inAt, held.length, z, begun * r, r, false);
        // Where every input reaches Z, the few values of Z vouch for the many.
        boolean clean = vouches && DoubleKernels.finitePrefix(z, begun * r, n * r) == n * r;
        System.arraycopy(carry, 0, w, 0, carry.length);
        above.advance(z, begun + n, w, wanted, scratch);
        return clean;
      } finally {
        scratch.release();
      }
    }

    @Override
    final void sum(int first, int end, double[] out, int outAt) {
      if (!response.isChained()) {
        response.expand(first, end, carry, rows);
        response.addHead(0, held.length, first, end, held, rows);
        return;
      }
      // Each new part adds its terms to all later rows, so no sample waits for a long chain.
      if (!started) {
        response.expand(first, rows.length, carry, rows);
        started = true;
      }
      response.addHead(summed * inputs, phase * inputs, first, rows.length, held, rows);
      summed = phase;
    }

    /** Gives a channel's state, from this tier and all above it. */
    public final BandMatrix state(int channel, int channels, boolean withExpired) {
      return fold(above.state(channel, channels, withExpired), channel, channels);
    }
  }

  /** The tier whose parts are the caller's samples. */
  static final class Lowest extends Nested {
    /** The head's first column, once a single sample has needed it. */
    private double[] taps = {};

    Lowest(DoubleTier tier, DoubleLevel above) {
      super(tier, above, 0);
    }

    /**
     * Takes one sample of one channel by a plain loop, unless it starts or ends a chunk. Returns
     * whether it did.
     */
    boolean processOne(double[] u, int uAt, double[] y, int yAt) {
      if (!started || summed != phase || phase + 1 >= size || inputs + outputs != 2) {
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
  }

  /** A tier whose parts are the chunks of the tier below. */
  static final class Upper extends Nested implements DoubleLevel {
    Upper(DoubleTier tier, DoubleLevel above) {
      super(tier, above, 1);
    }

    @Override
    public void advance(double[] in, int n, double[] out, Outputs wanted, DoubleScratch scratch) {
      process(in, 0, n, out, 0, wanted, scratch);
    }
  }

  /**
   * Chunks with no state, which add their head to outputs that are already there. They end an exact
   * window, and start a long filter.
   */
  static final class Overhang extends DoubleChunks {
    Overhang(DoubleTier tier) {
      super(tier, 0);
    }

    @Override
    boolean passUp(
        double[] in, int inAt, int n, double[] w, Outputs wanted, DoubleScratch scratch) {
      return false;
    }

    @Override
    void sum(int first, int end, double[] out, int outAt) {
      System.arraycopy(out, outAt, rows, first, end - first);
      response.addHead(0, held.length, first, end, held, rows);
    }
  }
}
