package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.filter.DoubleSectionTiles;
import io.ssmcascade.kernel.filter.DoubleTransposeTiles;
import io.ssmcascade.numerics.BandMatrix;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Sections on one signal, or on a few interleaved channels, with each one's chunks in the lanes.
 */
final class ChunksInLanes extends Lanes {
  private static final int WIDTH = DoubleSectionTiles.WIDTH;

  /** Any multiple of a row of the longest chunks will do. */
  private static final int BLOCK = 1 << 10;

  /** Fewer samples, or a lone chunk, are faster one at a time than through the tiles. */
  static final int FEWEST = 48;

  final Recurrence[] signals;
  private final int chunk;

  /** The bits of a sample's number that are zero where a chunk may start. */
  private final int alignment;

  /** A row for each value of a chunk, first the inputs and then the outputs. */
  private final double[] work;

  /** The lanes that may hold something other than zero. */
  private int used;

  ChunksInLanes(Restarts plan, int channels) {
    super(channels, BLOCK);
    signals = Stream.generate(() -> Recurrence.of(plan)).limit(channels).toArray(Recurrence[]::new);
    chunk = plan.chunk();
    alignment = plan.restarts() ? chunk - 1 : 0;
    work = new double[2 * chunk * channels * WIDTH];
  }

  @Override
  void clear() {
    for (Recurrence signal : signals) {
      signal.set(null);
    }
  }

  @Override
  void copyFrom(Lanes other) {
    for (int c = 0; c < channels; c++) {
      signals[c].set(((ChunksInLanes) other).signals[c]);
    }
  }

  @Override
  BandMatrix state(int channel) {
    return signals[channel].state();
  }

  @Override
  void step(long sample, double[] u, int uAt, double[] y, int yAt, int n, boolean reads) {
    int begun = chunk == 0 ? n : Math.min(n, (int) -sample & alignment);
    singly(sample, u, uAt, y, yAt, 0, begun, reads);
    int done = begun;
    int size = chunk * channels;
    while (chunk > 0 && n - done >= Math.max(2 * chunk, FEWEST)) {
      int count = Math.min(WIDTH, (n - done) >> Integer.numberOfTrailingZeros(chunk));
      if (count < used) {
        // What the spare lanes held might be subnormal, and slow.
        Arrays.fill(work, 0, work.length / 2, 0);
      }
      used = count;
      DoubleTransposeTiles.INWARDS.turn(
          count, size, u, uAt + done * channels, size, work, 0, WIDTH);
      for (int c = 0; c < channels; c++) {
        signals[c].chunks(sample + done, count, work, c * WIDTH, channels * WIDTH, reads);
      }
      DoubleTransposeTiles.OUTWARDS.turn(
          reads ? count : 0, size, work, work.length / 2, WIDTH, y, yAt + done * channels, size);
      done += count * chunk;
    }
    singly(sample, u, uAt, y, yAt, done, n, reads);
  }

  private void singly(
      long sample, double[] u, int uAt, double[] y, int yAt, int from, int to, boolean reads) {
    for (int c = 0; from < to && c < channels; c++) {
      Recurrence signal = signals[c];
      for (int l = from; l < to; l++) {
        double output = signal.step(sample + l, u[uAt + l * channels + c]);
        if (reads) {
          y[yAt + l * channels + c] = output;
        }
      }
    }
  }
}
