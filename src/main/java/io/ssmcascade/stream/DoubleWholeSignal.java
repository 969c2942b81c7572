package io.ssmcascade.stream;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.realization.Dynamics;

/**
 * Passes over a whole signal that are not one run forwards: backwards, and both ways. Each goes
 * through a block of scratch at a time.
 */
public final class DoubleWholeSignal {
  /** Values of input or output in one block, which stays in L2. */
  private static final int BLOCK = 1 << 14;

  /** What becomes of the values that the output array holds. */
  public enum Into {
    OVERWRITE,
    ADD
  }

  private final DoubleRun run;
  private final int p;
  private final int q;
  private final int block;

  /** What is taken from each input, and added to each output. */
  private final double[] inputOffset;

  private final double[] outputOffset;

  /** Takes a run at a zero state. */
  public DoubleWholeSignal(DoubleRun run) {
    this.run = run;
    p = run.inputs;
    q = run.outputs;
    block = run.bestPiece(Math.max(64, Integer.highestOneBit(BLOCK / Math.max(p, q))));
    inputOffset = new double[p];
    outputOffset = new double[q];
  }

  /** Runs from the last sample to the first. */
  public void backwards(double[] u, double[] y, int length, Into into) {
    run.reserve(length);
    pass(u, length - 1, -1, y, length, into);
  }

  /** Gives one value of a signal's extension, so many samples beyond its end. */
  public interface Extension {
    /** Takes the value at the end, and the one as far inside as the result is outside. */
    double beyond(double end, double mirrored);
  }

  /**
   * Runs forwards and then backwards through another, each from a steady state, over the signal
   * with {@code padding} samples added at either end.
   *
   * @param gain the steady gain of one channel, whose transpose is that of {@code back}
   */
  public void bothWays(
      DoubleWholeSignal back,
      double[] u,
      double[] y,
      int padding,
      Extension extension,
      Matrix gain) {
    int length = u.length / p;
    long padded = length + 2L * padding;
    run.reserve(padded);
    back.run.reserve(padded);
    double[] edge = new double[padding * p];
    extend(u, 0, 1, extension, edge);
    System.arraycopy(padding == 0 ? u : edge, Math.max(0, padding - 1) * p, inputOffset, 0, p);
    BandMatrix forwards = Dynamics.grid(gain);
    int ports = gain.rows();
    BandMatrix settled =
        forwards.times(BandMatrix.of(ports, p / ports, (i, j) -> inputOffset[i + j * ports]));
    pass(edge, padding - 1, -1, edge, padding, Into.OVERWRITE);
    pass(u, 0, 1, y, length, Into.OVERWRITE);
    extend(u, length - 1, -1, extension, edge);
    pass(edge, 0, 1, edge, padding, Into.OVERWRITE);
    // The first pass left out what it settles at, which the second would only take away again.
    back.run.reset(padded);
    System.arraycopy(
        padding == 0 ? y : edge,
        ((padding == 0 ? length : padding) - 1) * p,
        back.inputOffset,
        0,
        p);
    BandMatrix last = BandMatrix.of(ports, p / ports, (i, j) -> back.inputOffset[i + j * ports]);
    BandMatrix added = forwards.transpose().times(settled.plus(1, last));
    for (int i = 0; i < p; i++) {
      DoubleRounding.round(added.get(i % ports, i / ports), back.outputOffset, i);
    }
    back.pass(edge, padding - 1, -1, edge, padding, Into.OVERWRITE);
    back.pass(y, length - 1, -1, y, length, Into.OVERWRITE);
  }

  /** Writes the samples beyond one end, nearest first. */
  private void extend(double[] u, int end, int inwards, Extension extension, double[] edge) {
    for (int i = 0; i < edge.length; i++) {
      int mirrored = Math.max(0, Math.min(u.length / p - 1, end + inwards * (i / p + 1)));
      DoubleRounding.round(extension.beyond(u[end * p + i % p], u[mirrored * p + i % p]), edge, i);
    }
  }

  /** Adds one sample, times a sign, to each of n samples. */
  static void shift(double[] values, int at, int n, double[] sample, int sign) {
    int width = sample.length;
    var added = sign * sample[0];
    for (int i = at; width == 1 && i < at + n; i++) {
      values[i] += added;
    }
    for (int l = 0; width > 1 && l < n; l++, at += width) {
      for (int j = 0; j < width; j++) {
        values[at + j] += sign * sample[j];
      }
    }
  }

  /** Takes n samples from {@code start} on, in the direction {@code step}. y may be u. */
  private void pass(double[] u, int start, int step, double[] y, int n, Into into) {
    DoubleScratch scratch = DoubleScratch.get();
    int most = Math.min(n, block);
    double[] in = scratch.take(most * p);
    double[] out = scratch.take(most * q);
    try {
      for (int done = 0; done < n; ) {
        int count = (int) Math.min(n - done, block - run.position() % block);
        int at = start + step * done;
        for (int j = 0; j < p; j++) {
          copy(u, at * p + j, step * p, in, j, p, count, -inputOffset[j]);
        }
        run.process(in, 0, out, 0, count);
        for (int i = 0; i < q; i++) {
          for (int l = 0; into == Into.ADD && l < count; l++) {
            out[l * q + i] += y[(at + step * l) * q + i];
          }
          copy(out, i, q, y, at * q + i, step * q, count, outputOffset[i]);
        }
        done += count;
      }
    } finally {
      scratch.release();
      scratch.release();
    }
  }

  /** Copies values and adds an offset. The strides of one channel get loops that C2 can unroll. */
  @SuppressWarnings("cast") // The twin needs it.
  private static void copy(
      double[] from,
      int fromAt,
      int fromStep,
      double[] to,
      int toAt,
      int toStep,
      int count,
      double offset) {
    var added = (double) offset;
    if (fromStep == 1 && toStep == 1) {
      // C2 vectorizes a loop on one array, and not one between two offsets.
      System.arraycopy(from, fromAt, to, toAt, count);
      for (int i = added == 0 ? toAt + count : toAt; i < toAt + count; i++) {
        to[i] += added;
      }
    } else if (fromStep == -toStep && Math.abs(toStep) == 1) {
      int source = Math.min(fromAt, fromAt + (count - 1) * fromStep);
      int target = Math.min(toAt, toAt + (count - 1) * toStep);
      DoubleKernels.reverse(count, from, source, to, target, offset);
    } else {
      for (int l = 0; l < count; l++) {
        to[toAt + l * toStep] = from[fromAt + l * fromStep] + added;
      }
    }
  }
}
