package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.DoubleElementType;
import io.ssmcascade.engine.cascade.layout.LateStates;
import io.ssmcascade.engine.cascade.layout.StateScan;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The passes and the sweep on every sample: V = B̄·U, then the scan, then Y = C·V + D·U. */
final class DoubleSampleRun extends DoubleCascadeRun {
  /** B̄, C and D. C is null if it is the identity and D is 0, and D is null if it is 0. */
  record Ends(
      DoubleOperator b,
      @Nullable DoubleOperator c,
      @Nullable DoubleOperator d,
      int outputs,
      boolean outputFirst) {
    static Ends of(StateSpace system) {
      Matrix c = system.c();
      boolean direct = !isDiagonalOf(system.d(), 0);
      boolean states = !direct && c.rows() == c.columns() && isDiagonalOf(c, 1);
      return new Ends(
          operator(system.b()),
          states ? null : operator(c),
          direct ? operator(system.d()) : null,
          c.rows(),
          system.timing() == Timing.OUTPUT_FIRST);
    }

    private static DoubleOperator operator(Matrix matrix) {
      return new DoubleElementType().supplied(matrix).orElseGet(() -> DoubleOperator.of(matrix));
    }

    long bytes() {
      return b.bytes() + (c == null ? 0 : c.bytes()) + (d == null ? 0 : d.bytes());
    }
  }

  private final Ends ends;
  private final int m;

  DoubleSampleRun(
      StateScan stateScan, DoubleOperator[] powers, Ends ends, int block, LateStates lateStates) {
    super(ends.b.columns(), ends.outputs, block, new DoubleStates(stateScan, powers), lateStates);
    this.ends = ends;
    m = ends.b.rows();
  }

  @Override
  protected void clear(long length) {
    states.reset(length);
  }

  @Override
  void start(BandMatrix state, int channel) {
    states.start(state, 0, 1);
  }

  @Override
  protected void copy(DoubleRun other) {
    states.copyFrom(((DoubleSampleRun) other).states);
  }

  @Override
  BandMatrix state(int channel, boolean withExpired) {
    return states.state(0, 1, withExpired);
  }

  @Override
  protected void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    if (wanted == Outputs.WANTED && ends.c == null && !ends.outputFirst) {
      scan(u, uAt, y, yAt, n, scratch);
      return;
    }
    // Column 0 is the state before this piece.
    double[] v = scratch.take(m * (n + 1));
    try {
      states.last(v);
      scan(u, uAt, v, m, n, scratch);
      if (wanted == Outputs.WANTED) {
        read(v, ends.outputFirst ? 0 : m, u, uAt, y, yAt, n);
      }
    } finally {
      scratch.release();
    }
  }

  private void scan(double[] u, int uAt, double[] v, int at, int n, DoubleScratch scratch) {
    Arrays.fill(v, at, at + m * n, 0);
    ends.b.multiplyAdd(u, uAt, inputs, v, at, m, n);
    states.scan(v, at, n, scratch);
  }

  private void read(double[] v, int at, double[] u, int uAt, double[] y, int yAt, int n) {
    if (ends.c == null) {
      System.arraycopy(v, at, y, yAt, m * n);
      return;
    }
    Arrays.fill(y, yAt, yAt + outputs * n, 0);
    ends.c.multiplyAdd(v, at, m, y, yAt, outputs, n);
    if (ends.d != null) {
      ends.d.multiplyAdd(u, uAt, inputs, y, yAt, outputs, n);
    }
  }

  /** Returns whether a matrix has this value all along its diagonal, and zeros elsewhere. */
  private static boolean isDiagonalOf(Matrix matrix, double value) {
    return matrix.lower() + matrix.upper() == 0
        && IntStream.range(0, Math.min(matrix.rows(), matrix.columns()))
            .allMatch(i -> matrix.get(i, i) == value);
  }
}
