package io.ssmcascade.run;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.packing.DoubleRounding;

/**
 * Passes over a whole signal that are more than one run forwards: backwards, from a steady state,
 * and both ways. Each goes through a block of scratch at a time.
 *
 * <p>A steady start needs no state. By linearity it is the response to the signal less its first
 * sample, plus the steady gain times that sample, which stays accurate in any basis.
 */
public final class DoublePasses {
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
  public DoublePasses(DoubleRun run) {
    this.run = run;
    p = run.inputs;
    q = run.outputs;
    block = Math.max(64, Integer.highestOneBit(BLOCK / Math.max(p, q)));
    inputOffset = new double[p];
    outputOffset = new double[q];
  }

  /** Runs from the last sample to the first. */
  public void backwards(double[] u, double[] y, int length, Into into) {
    run.reserve(length);
    pass(u, length - 1, -1, y, length, into);
  }

  /** Runs forwards, as if the first sample had always been there. */
  public void steadily(double[] u, double[] y, int length, Matrix gain) {
    if (length > 0) {
      System.arraycopy(u, 0, inputOffset, 0, p);
      settle(gain);
      run.reserve(length);
      pass(u, 0, 1, y, length, Into.OVERWRITE);
    }
  }

  private void settle(Matrix gain) {
    for (int i = 0; i < q; i++) {
      double sum = 0;
      for (int j = 0; j < p; j++) {
        sum += gain.get(i, j) * inputOffset[j];
      }
      DoubleRounding.round(sum, outputOffset, i);
    }
  }

  /**
   * Runs one channel forwards and then backwards, each from a steady state, over the signal with
   * {@code padding} samples mirrored through either end.
   */
  public void bothWays(double[] u, double[] y, int padding, double gain) {
    int length = u.length;
    run.reserve(length + 2L * padding);
    double[] edge = new double[padding];
    var first = padding == 0 ? u[0] : 2 * u[0] - u[padding];
    inputOffset[0] = first;
    for (int l = 0; l < padding; l++) {
      edge[l] = 2 * u[0] - u[padding - l];
    }
    pass(edge, 0, 1, edge, padding, Into.OVERWRITE);
    pass(u, 0, 1, y, length, Into.OVERWRITE);
    for (int l = 0; l < padding; l++) {
      edge[l] = 2 * u[length - 1] - u[length - 2 - l];
    }
    pass(edge, 0, 1, edge, padding, Into.OVERWRITE);
    // The first pass left out gain · first, which the second would only take away again.
    run.reset(length + 2L * padding);
    inputOffset[0] = padding == 0 ? y[length - 1] : edge[padding - 1];
    DoubleRounding.round(gain * (inputOffset[0] + gain * first), outputOffset, 0);
    pass(edge, padding - 1, -1, edge, padding, Into.OVERWRITE);
    pass(y, length - 1, -1, y, length, Into.OVERWRITE);
  }

  /** Takes n samples from {@code start} on, in the direction {@code step}. y may be u. */
  private void pass(double[] u, int start, int step, double[] y, int n, Into into) {
    DoubleScratch scratch = DoubleScratch.get();
    int most = Math.min(n, block);
    double[] in = scratch.take(most * p);
    double[] out = scratch.take(most * q);
    try {
      for (int done = 0; done < n; ) {
        int count = (int) Math.min(n - done, block - (run.position() & (block - 1)));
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
