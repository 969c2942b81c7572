package io.ssmcascade.engine.convolution;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.kernel.fourier.DoubleBins;
import io.ssmcascade.kernel.fourier.DoubleSpectrum;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.packing.DoubleRounding;
import io.ssmcascade.stream.DoubleDelay;
import io.ssmcascade.stream.DoubleStrides;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A convolution by overlap-save, for any number of inputs and outputs. It keeps nothing of a
 * signal, and any number of threads may use it.
 *
 * <p>The taps are rotated so that a block's valid outputs come first, and what wraps round comes
 * last. A block can then be written whole to the caller's array, where the next one overwrites the
 * part that is not valid.
 */
final class DoubleOverlapSave {
  private static final int LANES = DoubleSpectrum.LANES;

  /** Inputs are scaled down by this power of two if a block's sums overflow. */
  private static final int HEADROOM = 32;

  /** One block size. Each is made when a piece first needs it. */
  private interface Block {
    DoubleTransform transform();

    /** Returns the values that it needs after the points. */
    int room();

    /** Takes an input's points, which have had their first pass. */
    void take(int input, double[] w, int at);

    /** Leaves an output's points in the same place, ready for their last pass. */
    void give(int output, double[] w, int at);
  }

  /** With one input and one output, each run of points is multiplied while it is in the cache. */
  private record OnePort(DoubleTransform transform, DoubleSpectrum spectrum) implements Block {
    @Override
    public int room() {
      return 0;
    }

    @Override
    public void take(int input, double[] w, int at) {
      transform.convolve(w, at, spectrum);
    }

    @Override
    public void give(int output, double[] w, int at) {}
  }

  /** With more, each output is a sum over the inputs' bins. Its taps have the last input first. */
  private record Ports(DoubleBins bins, int inputs, List<double[]> taps) implements Block {
    @Override
    public DoubleTransform transform() {
      return bins.transform();
    }

    @Override
    public int room() {
      return inputs * bins.stride();
    }

    @Override
    public void take(int input, double[] w, int at) {
      bins.forward(w, at, 1, w, at + transform().size(), inputs, input);
    }

    @Override
    public void give(int output, double[] w, int at) {
      bins.sum(
          w,
          at + transform().size(),
          inputs,
          inputs - 1,
          inputs,
          taps.get(output),
          inputs,
          w,
          at,
          1);
      transform().inverse(w, at, 1);
    }
  }

  /** One channel of a piece, with the inputs before it. Its owner sets the fields for each call. */
  static final class Piece {
    final DoubleDelay history;
    final int channels;
    double[] u = NONE;
    double[] y = NONE;
    int uAt;
    int yAt;
    int length;
    int channel;

    /** Where a block's points lie in the work array. */
    private int points;

    Piece(DoubleDelay history, int channels) {
      this.history = history;
      this.channels = channels;
    }
  }

  static final double[] NONE = {};

  final DoubleBlockSizes sizes;
  final int inputs;
  final int outputs;
  private final double[][] taps;
  private final AtomicReferenceArray<@Nullable Block> blocks;

  DoubleOverlapSave(Taps all) {
    BandMatrix values = all.values();
    inputs = all.inputs();
    outputs = all.outputs();
    sizes = new DoubleBlockSizes(values.rows(), inputs, outputs);
    taps = new double[values.columns()][values.rows()];
    for (int j = 0; j < taps.length; j++) {
      for (int k = 0; k < values.rows(); k++) {
        DoubleRounding.store(values.get(k, j), taps[j], k);
      }
    }
    blocks = new AtomicReferenceArray<>(sizes.largest + 1);
  }

  /**
   * Returns its size once every block is made. The shorter ones together are as large as the
   * longest.
   */
  long bytes() {
    long longest = 1L << sizes.largest;
    // Bins are half as large as a spectrum, and their twiddle factors are up to two blocks.
    long blocks = taps.length == 1 ? 2 : DoubleBins.blocksOfTaps(inputs) * outputs + 2;
    return Double.BYTES
        * ((long) taps.length * sizes.taps + 2 * blocks * longest + 6 * longest / LANES);
  }

  /** Makes the spectra of a size, or refuses them if the heap has no room. */
  private Block block(int log) {
    Block known = blocks.get(log);
    if (known == null) {
      known =
          Heap.within(
              Heap.Need.ofArrays(
                  "the spectra of the taps",
                  (DoubleBins.blocksOfTaps(inputs) * outputs + 5.0) * Double.BYTES * (1 << log)),
              () -> transformed(log));
      blocks.set(log, known);
    }
    return known;
  }

  private Block transformed(int log) {
    if (taps.length == 1) {
      DoubleTransform transform = DoubleSpectrum.transform(1 << log);
      return new OnePort(transform, new DoubleSpectrum(transform, rotated(taps[0], log)));
    }
    DoubleBins bins = new DoubleBins(1 << log);
    return new Ports(
        bins,
        inputs,
        IntStream.range(0, outputs)
            .mapToObj(
                i -> bins.ofTaps(inputs, k -> rotated(taps[(inputs - 1 - k) * outputs + i], log)))
            .toList());
  }

  private double[] rotated(double[] column, int log) {
    double[] block = new double[1 << log];
    int overlap = sizes.tapsIn(log) - 1;
    block[0] = column[overlap];
    for (int k = 0; k < overlap; k++) {
      block[block.length - overlap + k] = -column[k];
    }
    return block;
  }

  /** Writes the outputs of one channel of a piece, in blocks of this size. */
  void convolve(Piece piece, int log, DoubleScratch scratch) {
    Block block = block(log);
    int size = 1 << log;
    int hop = sizes.hop(log);
    // The samples of one port, then its points, then the bins of each input.
    double[] work = scratch.take(2 * size + block.room() + DoubleScratch.SLACK);
    try {
      piece.points = size + scratch.alignedStart(piece.length);
      for (int from = 0; from < piece.length; from += Math.min(hop, piece.length - from)) {
        int count = Math.min(hop, piece.length - from);
        int start = from - (size - hop);
        if (!give(block, piece, start, size, 0, from, count, work)) {
          giveCarefully(block, piece, start, from, count, work);
        }
      }
    } finally {
      scratch.release();
    }
  }

  /**
   * Writes the outputs of one block, and returns whether they are finite. One of them tells, since
   * a NaN or an overflow in a transform reaches all.
   *
   * @param start the block's first input, counted from the piece's
   * @param used the block's inputs that count; the others are taken as zero
   * @param shift the power of two by which inputs are divided, and outputs multiplied
   */
  private boolean give(
      Block block,
      Piece piece,
      int start,
      int used,
      int shift,
      int from,
      int count,
      double[] work) {
    DoubleTransform transform = block.transform();
    int size = transform.size();
    int points = piece.points;
    boolean plain = taps.length == 1 && piece.channels == 1 && used == size && shift == 0;
    for (int j = 0; j < inputs; j++) {
      if (plain && start >= 0 && size <= piece.length - start) {
        transform.enter(piece.u, piece.uAt + start, LANES, work, points);
      } else {
        gather(piece, j, start, size, work);
        Arrays.fill(work, used, size, 0);
        scale(work, used, -shift);
        transform.enter(work, 0, LANES, work, points);
      }
      block.take(j, work, points);
    }
    boolean finite = true;
    for (int i = 0; i < outputs; i++) {
      block.give(i, work, points);
      if (plain && size <= piece.length - from) {
        transform.leave(work, points, piece.y, piece.yAt + from, LANES);
        finite = Double.isFinite(piece.y[piece.yAt + from]);
      } else {
        transform.leave(work, points, work, 0, LANES);
        finite &= Double.isFinite(work[0]);
        scale(work, count, shift);
        scatter(work, piece, i, from, count);
      }
    }
    return finite;
  }

  /** Gives the right outputs before the first input that is not finite, and NaN from there on. */
  private void giveCarefully(
      Block block, Piece piece, int start, int from, int count, double[] work) {
    int size = block.transform().size();
    int used = size;
    for (int j = 0; j < inputs; j++) {
      gather(piece, j, start, size, work);
      used = Math.min(used, DoubleKernels.finitePrefix(work, 0, size));
    }
    int right = Math.max(0, Math.min(count, start + used - from));
    if (right > 0 && !give(block, piece, start, used, 0, from, right, work)) {
      give(block, piece, start, used, HEADROOM, from, right, work);
    }
    Arrays.fill(work, 0, count - right, Double.NaN);
    for (int i = 0; i < outputs; i++) {
      scatter(work, piece, i, from + right, count - right);
    }
  }

  private static void scale(double[] values, int count, int log) {
    if (log != 0) {
      for (int l = 0; l < count; l++) {
        values[l] = Math.scalb(values[l], log);
      }
    }
  }

  /** Copies one input's samples from {@code start} on, with zeros where the signal has none. */
  private void gather(Piece piece, int input, int start, int size, double[] to) {
    int row = piece.channel * inputs + input;
    int stride = piece.channels * inputs;
    int earlier = Math.max(0, -start);
    int own = Math.min(size - earlier, piece.length - (start + earlier));
    piece.history.readLast(row, earlier, to);
    DoubleStrides.copy(
        piece.u, piece.uAt + (start + earlier) * stride + row, stride, to, earlier, 1, own);
    Arrays.fill(to, earlier + own, size, 0);
  }

  private void scatter(double[] values, Piece piece, int output, int from, int count) {
    int stride = piece.channels * outputs;
    int at = piece.yAt + from * stride + piece.channel * outputs + output;
    DoubleStrides.copy(values, 0, 1, piece.y, at, stride, count);
  }
}
