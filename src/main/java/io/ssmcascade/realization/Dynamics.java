package io.ssmcascade.realization;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.operator.Matrix;
import java.util.stream.IntStream;

/** A system as the planner sees it, with its accurate powers. */
public record Dynamics(
    StateSpace system, BandMatrix b, BandMatrix c, BandMatrix d, PowerChain chain) {
  /** Gramians cost two more m × m products a stage, which larger systems do without. */
  public static final int MAX_GRAMIAN = 1024;

  /** Rows of the far factor in one product, which bounds the memory that taps take. */
  private static final int STRIP = 64;

  /** Receives the tap for output i and input j at lag k, as index (k·p + j)·q + i. */
  public interface Taps {
    void put(int index, double value);
  }

  /** Returns a system in the caller's basis, squared in double. */
  public static Dynamics of(StateSpace system) {
    Realization given = Realization.of(system);
    return of(given, new PowerChain(given.a().high()));
  }

  /** Returns a realization with the powers of its Ā. */
  public static Dynamics of(Realization system, PowerChain chain) {
    return new Dynamics(
        system.rounded(), system.b().high(), system.c().high(), grid(system.model().d()), chain);
  }

  /** Returns this system with weighted ports, and the same powers. */
  public Dynamics weighted(Weights weights) {
    if (weights.isEven()) {
      return this;
    }
    BandMatrix in = Weights.diagonal(weights.inputs(), 1, 1);
    BandMatrix out = Weights.diagonal(weights.outputs(), 1, 1);
    return new Dynamics(system, b.times(in), out.times(c), out.times(d).times(in), chain);
  }

  /** Returns the log of the growth in a sample, from the last power below 2^stages, or 0. */
  public double growthRate(int stages) {
    double earlier = IntStream.range(0, stages - 1).mapToDouble(chain::largest).max().orElse(0);
    double last = earlier > 0 ? chain.largest(stages - 1) : 0;
    return last > Math.max(1, earlier)
        ? Math.scalb(Math.log(last / Math.max(1, earlier)), 2 - stages)
        : 0;
  }

  public static BandMatrix grid(Matrix a) {
    return Matrices.grid(a);
  }

  public static Matrix matrix(BandMatrix a) {
    return Matrices.of(a);
  }

  public int states() {
    return system.states();
  }

  public int inputs() {
    return system.inputs();
  }

  public int outputs() {
    return system.outputs();
  }

  public boolean outputFirst() {
    return system.timing() == Timing.OUTPUT_FIRST;
  }

  public BandMatrix power(int n) {
    return chain.get(n);
  }

  /** A Gramian is a full m × m array, so a narrow band has none unless nested chunks need it. */
  public boolean hasGramians() {
    BandMatrix a = power(0);
    return states() <= MAX_GRAMIAN && 4 * (a.lower() + a.upper() + 1) > states() && states() > 0;
  }

  /** Returns the map from the state before a sample to that sample's output. */
  public BandMatrix readout() {
    return outputFirst() ? c : c.times(power(0));
  }

  /** Returns the map from a sample to its own output, by way of the state, for this B̄. */
  public BandMatrix immediate(BandMatrix input) {
    return outputFirst() ? new BandMatrix(outputs(), inputs(), 0, 0) : c.times(input);
  }

  /**
   * Gives the taps C·Ā^k·B̄ of a readout for k below {@code count}, in strips. With T near √count,
   * tap jT + i is (C·Ā^(jT))·(Ā^i·B̄), and both factors double their length with each power.
   */
  public void taps(BandMatrix readout, int count, Taps sink) {
    int p = inputs();
    int q = outputs();
    int stages = count <= 1 ? 0 : Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
    int half = stages / 2;
    BandMatrix near = reach(b, 0, half);
    BandMatrix far = observe(readout, half, stages);
    for (int j = 0; (long) j << half < count; j += STRIP) {
      int rows = Math.min(STRIP, far.rows() / q - j);
      BandMatrix strip = far.block(j * q, 0, rows * q, states()).times(near);
      for (int k = 0; k < rows << half && (j << half) + k < count; k++) {
        int column = near.columns() - (k % (1 << half) + 1) * p;
        for (int input = 0; input < p; input++) {
          for (int i = 0; i < q; i++) {
            sink.put(
                (((j << half) + k) * p + input) * q + i,
                strip.get((k >> half) * q + i, column + input));
          }
        }
      }
    }
  }

  /** Returns [M^(R−1)·in … M·in, in] for M = Ā^(2^from) and R = 2^(to − from). */
  public BandMatrix reach(BandMatrix in, int from, int to) {
    BandMatrix stack = in;
    for (int n = from; n < to; n++) {
      stack = power(n).times(stack).beside(stack);
    }
    return stack;
  }

  /** Returns [out; out·M; … out·M^(R−1)], with M and R as in {@link #reach}. */
  public BandMatrix observe(BandMatrix out, int from, int to) {
    BandMatrix stack = out;
    for (int n = from; n < to; n++) {
      stack = stack.above(stack.times(power(n)));
    }
    return stack;
  }
}
