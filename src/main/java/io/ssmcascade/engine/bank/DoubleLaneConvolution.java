package io.ssmcascade.engine.bank;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.bank.DoubleColumns;
import io.ssmcascade.kernel.bank.DoubleLanes;
import io.ssmcascade.kernel.bank.DoublePointTiles;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import io.ssmcascade.packing.DoubleRounding;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * Overlap-save on whole sequences, for up to a vector of channels with one in each lane.
 *
 * <p>A transform of n points takes 2n rows and gives the outputs of the last n, for up to n taps.
 * The first block has no past. It puts its n rows before n zeros, and the taps lie in the second
 * half of their block, so its outputs come in the second half too. Whole blocks of a whole vector
 * of channels are read and written where they lie.
 *
 * <p>The spectrum of each size is made when a sequence first needs it.
 */
final class DoubleLaneConvolution {
  private static final int LANES = DoubleKernels.LANES;
  private static final int SIZES = 1 + Integer.numberOfTrailingZeros(BankTuning.MOST_POINTS);
  private static final AtomicReferenceArray<DoubleTransform> TRANSFORMS =
      new AtomicReferenceArray<>(SIZES);

  /** The products of one size, for the first block and for the later ones. */
  private record Spectrum(
      DoubleTransform transform, DoubleTransform.Product first, DoubleTransform.Product later) {}

  private final int[] columns;
  private final List<? extends Response> members;
  private final long memory;
  private final AtomicReferenceArray<Spectrum> spectra = new AtomicReferenceArray<>(SIZES);

  DoubleLaneConvolution(int[] columns, List<? extends Response> members) {
    this.columns = columns;
    this.members = members;
    memory = members.stream().mapToLong(Response::memory).max().orElseThrow();
  }

  /** Returns the logarithm of the points for a sequence. */
  private int size(int length) {
    long taps = Math.min(length, Math.max(memory, BankTuning.USUAL_POINTS));
    return Long.SIZE - Long.numberOfLeadingZeros(Math.max(taps, BankTuning.FEWEST_POINTS) - 1);
  }

  /** Returns whether a sequence needs a transform that is not too large. */
  boolean fits(int length) {
    return size(length) < SIZES;
  }

  /** Returns about the cycles that a sequence takes, or infinity if its transform is too large. */
  double cycles(int length) {
    int size = size(length);
    if (!fits(length)) {
      return Double.POSITIVE_INFINITY;
    }
    int blocks = ((length - 1) >> size) + 1;
    return blocks * (BankTuning.BLOCK_CYCLES + BankTuning.POINT_CYCLES * size * (1L << size));
  }

  /**
   * Convolves a sequence that is not empty, as {@link DoubleGroup#apply}.
   *
   * @return a bit for each member that met a NaN, an infinity or an overflow, which spoils a whole
   *     block of its outputs
   */
  long apply(double[] u, double[] y, int at, int stride, int length) {
    Spectrum spectrum = spectrum(size(length));
    DoubleTransform transform = spectrum.transform;
    int n = transform.points();
    boolean isVector = DoubleLanes.isVector(columns);
    DoubleScratch scratch = DoubleScratch.get();
    double[] w = scratch.take(2 * transform.size() + DoubleScratch.SLACK);
    int points = scratch.alignedStart((long) length * LANES);
    int staged = points + transform.size();
    long spoiled = 0;
    try {
      for (int done = 0; done < length; ) {
        int count = Math.min(n, length - done);
        int past = done == 0 ? 0 : n;
        int row = at + done * stride;
        boolean inPlace = isVector && count == n;
        if (inPlace) {
          enter(transform, past, u, row - past * stride + columns[0], stride, w, points);
        } else {
          DoubleLanes.gather(columns, past + count, u, row - past * stride, stride, w, staged);
          Arrays.fill(w, staged + (past + count) * LANES, staged + (past + n) * LANES, 0);
          enter(transform, past, w, staged, LANES, w, points);
        }
        transform.convolve(w, points, past == 0 ? spectrum.first : spectrum.later);
        if (inPlace) {
          transform.leaveHalves(w, points, 1, y, row + columns[0], stride);
        } else {
          transform.leaveHalves(w, points, 1, w, staged, LANES);
          DoubleLanes.scatter(columns, count, w, staged, y, row, stride);
        }
        for (int i = 0; i < columns.length; i++) {
          if (!Double.isFinite(y[row + columns[i]])) {
            spoiled |= 1L << i;
          }
        }
        done += count;
      }
    } finally {
      scratch.release();
    }
    return spoiled;
  }

  private static void enter(
      DoubleTransform transform, int past, double[] u, int at, int stride, double[] w, int points) {
    if (past == 0) {
      transform.enterHalves(u, at, stride, w, points, 1);
    } else {
      transform.enter(u, at, stride, w, points);
    }
  }

  /**
   * Gives the spoiled members the outputs of a causal method, which writes those of all members.
   * The others keep their bits.
   */
  void mend(long spoiled, double[] y, int at, int stride, int length, Runnable causal) {
    int[] sound =
        IntStream.range(0, columns.length)
            .filter(i -> ((spoiled >> i) & 1) == 0)
            .map(i -> columns[i])
            .toArray();
    double[] saved = new double[sound.length * length];
    DoubleColumns.gather(sound, length, y, at, stride, saved, 0, length);
    causal.run();
    DoubleColumns.scatter(sound, length, saved, 0, length, y, at, stride);
  }

  private Spectrum spectrum(int size) {
    Spectrum known = spectra.get(size);
    return known != null ? known : makeSpectrum(size);
  }

  private synchronized Spectrum makeSpectrum(int size) {
    if (spectra.get(size) == null) {
      int n = 1 << size;
      DoubleTransform transform =
          TRANSFORMS.updateAndGet(
              size, known -> known != null ? known : new DoubleTransform(n, LANES));
      double[] h = transformed(transform);
      spectra.set(
          size,
          new Spectrum(
              transform,
              (w, at, first, count) ->
                  DoublePointTiles.PLAIN.multiply(w, at, h, 2 * LANES * first, count),
              (w, at, first, count) ->
                  DoublePointTiles.TURNED.multiply(w, at, h, 2 * LANES * first, count)));
    }
    return spectra.get(size);
  }

  /** Returns the transform of the taps, which includes the inverse transform's factor. */
  private double[] transformed(DoubleTransform transform) {
    int n = transform.points();
    double scale = 1.0 / n;
    double[] h = new double[transform.size()];
    DoubleScratch scratch = DoubleScratch.get();
    double[] block = scratch.take(h.length);
    try {
      Arrays.fill(block, 0, h.length, 0);
      for (int lane = 0; lane < members.size(); lane++) {
        Response member = members.get(lane);
        var taps = member.taps((int) Math.min(n, member.memory()));
        for (int k = 0; k < taps.length; k++) {
          DoubleRounding.round(scale * taps[k], block, (n + k) * LANES + lane);
        }
      }
      transform.enter(block, 0, LANES, h, 0);
    } finally {
      scratch.release();
    }
    transform.forward(h, 0, 1);
    return h;
  }
}
