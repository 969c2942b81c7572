package io.ssmcascade.engine.join;

import io.ssmcascade.join.Join;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.function.BiFunction;

/** One signal through the runs of a join's parts, a block at a time. */
final class DoubleJoinRun extends DoubleRun {
  /** The values that pass between two parts at a time. Two such blocks stay in L2. */
  private static final int BLOCK = 1 << 15;

  /** Fewer samples would not repay a part's call. */
  private static final int SHORTEST = 1 << 5;

  private static final double[] ONE = {1};

  private final Join.Kind kind;
  private final DoubleRun[] parts;

  /** The samples that each part misses at the start of a slice, until its own period begins. */
  private final long[] missed;

  private final int width;
  private final BiFunction<DoubleRun, Integer, BandMatrix> states;

  DoubleJoinRun(
      Join.Kind kind,
      DoubleRun[] parts,
      long[] missed,
      BiFunction<DoubleRun, Integer, BandMatrix> states) {
    super(
        parts[0].inputs,
        parts[parts.length - 1].outputs,
        Math.max(SHORTEST, Integer.highestOneBit(BLOCK / widest(parts))));
    this.kind = kind;
    this.parts = parts;
    this.missed = missed;
    this.states = states;
    width = widest(parts);
    for (DoubleRun part : parts) {
      include(part);
    }
  }

  private static int widest(DoubleRun[] parts) {
    return Arrays.stream(parts).mapToInt(part -> part.outputs).max().orElseThrow();
  }

  DoubleRun part(int index) {
    return parts[index];
  }

  @Override
  public void keepExpired() {
    for (DoubleRun part : parts) {
      part.keepExpired();
    }
  }

  @Override
  public boolean keepsExpired() {
    return Arrays.stream(parts).anyMatch(DoubleRun::keepsExpired);
  }

  @Override
  public BandMatrix state(int channel) {
    return states.apply(this, channel);
  }

  @Override
  protected void copy(DoubleRun other) {
    for (int k = 0; k < parts.length; k++) {
      parts[k].copyFrom(((DoubleJoinRun) other).parts[k]);
    }
  }

  @Override
  protected void clear(long length) {
    for (int k = 0; k < parts.length; k++) {
      parts[k].reset(Math.max(0, length - missed[k]));
    }
  }

  @Override
  protected void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    int half = n * width;
    double[] between = scratch.take(2 * half);
    try {
      if (kind == Join.Kind.SERIES) {
        int last = parts.length - 1;
        pass(0, u, uAt, between, 0, n, Outputs.WANTED, scratch);
        for (int k = 1; k < last; k++) {
          pass(k, between, (k - 1) % 2 * half, between, k % 2 * half, n, Outputs.WANTED, scratch);
        }
        pass(last, between, (last - 1) % 2 * half, y, yAt, n, wanted, scratch);
        return;
      }
      pass(0, u, uAt, y, yAt, n, wanted, scratch);
      for (int k = 1; k < parts.length; k++) {
        pass(k, u, uAt, between, 0, n, wanted, scratch);
        if (wanted == Outputs.WANTED) {
          DoubleKernels.add(n * outputs, between, 0, ONE, y, yAt);
        }
      }
    } finally {
      scratch.release();
    }
  }

  private void pass(
      int k,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int n,
      Outputs wanted,
      DoubleScratch scratch) {
    DoubleRun part = parts[k];
    int silent = (int) Math.max(0, Math.min(n, missed[k] - position()));
    if (wanted == Outputs.WANTED && silent == 0 && n == 1) {
      part.process(u, uAt, y, yAt, 1);
      return;
    }
    if (wanted == Outputs.WANTED) {
      Arrays.fill(y, yAt, yAt + silent * part.outputs, 0);
    }
    part.take(
        u, uAt + silent * part.inputs, y, yAt + silent * part.outputs, n - silent, wanted, scratch);
  }
}
