package io.ssmcascade.plan;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.realize.Dynamics;

/**
 * The impulse response by doubling. With T near √L, h at lag jT + i is (C·Ā^(jT))·(Ā^i·B̄), and
 * both factors double their length with each power.
 */
public final class ImpulseResponse {
  /** Receives the entry for output i and input j at lag l, as index (l·p + j)·q + i. */
  public interface Sink {
    void put(int index, double value);
  }

  private ImpulseResponse() {}

  /** Returns the number of entries, which must fit an array. */
  public static int size(StateSpace system, int length) {
    Check.present("system", system);
    long each = (long) system.inputs() * system.outputs();
    Check.range("length", length, 0, (Integer.MAX_VALUE - 8) / each);
    return (int) (length * each);
  }

  public static void compute(StateSpace model, int length, Sink sink) {
    Dynamics system = Analysis.forLags(model, Math.max(0, length - 1));
    int p = system.inputs();
    int q = system.outputs();
    int stages = length <= 2 ? 0 : Integer.SIZE - Integer.numberOfLeadingZeros(length - 2);
    int log2Chunk = stages / 2;
    Grid near = system.reach(system.b(), 0, log2Chunk);
    Grid far = system.observe(system.readout(), log2Chunk, stages);
    if (length > 0) {
      write(system.immediate(system.b()).plus(1, system.d()), 0, 0, 0, p, q, sink);
    }
    int strip = 64;
    for (int j = 0; (long) j << log2Chunk < length - 1; j += strip) {
      int count = Math.min(strip, far.rows() / q - j);
      Grid taps = far.block(j * q, 0, count * q, system.states()).times(near);
      for (int k = 0; k < count << log2Chunk && (j << log2Chunk) + k < length - 1; k++) {
        int column = near.columns() - (k % (1 << log2Chunk) + 1) * p;
        write(taps, (k >> log2Chunk) * q, column, (j << log2Chunk) + k + 1, p, q, sink);
      }
    }
  }

  private static void write(Grid taps, int row, int column, int lag, int p, int q, Sink sink) {
    for (int j = 0; j < p; j++) {
      for (int i = 0; i < q; i++) {
        sink.put((lag * p + j) * q + i, taps.get(row + i, column + j));
      }
    }
  }
}
