package io.ssmcascade.bench.peer;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.model.StateSpace;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * Convolution by FFT, with the fewest taps that meet the tolerance and with their spectrum ready.
 */
public final class DoubleOverlapSave {
  private static final String WISDOM =
      Fork.TARGET.resolve("wisdom-" + Double.TYPE + "-" + Driver.FFTW_HOME.hashCode()).toString();

  private final int p;
  private final int q;
  private final int taps;
  private final double[] h;
  private final double[] input;

  /** Looks for the taps among the first {@code mostTaps}. */
  public DoubleOverlapSave(StateSpace system, double tolerance, int mostTaps, double[] input) {
    this.input = input;
    p = system.inputs();
    q = system.outputs();
    h = DoubleCascade.impulseResponse(system, Math.min(mostTaps, input.length / p));
    double spare =
        tolerance * IntStream.range(0, h.length).mapToDouble(i -> Math.abs(h[i])).sum() / q;
    int end = h.length;
    while (spare >= Math.abs(h[end - 1])) {
      spare -= Math.abs(h[--end]);
    }
    taps = (end + p * q - 1) / (p * q);
  }

  /** Returns powers of two from just over the taps, until eight times them or the whole signal. */
  private List<Integer> sizes() {
    List<Integer> sizes = new ArrayList<>();
    for (int n = 2 * Integer.highestOneBit(taps + taps / 8);
        sizes.isEmpty() || (n <= Math.max(4096, 12 * taps) && n < 2 * (input.length / p + taps));
        n *= 2) {
      sizes.add(n);
    }
    return sizes;
  }

  /** Returns FFTW at its best size, timed on as much of the signal as its blocks fill. */
  public Contender fftw() {
    return fftw(true);
  }

  /** Returns FFTW at its best size for the whole of a short signal, padding and all. */
  public Contender fftwPadded() {
    return fftw(false);
  }

  /** Tries real transforms, and two blocks in a complex one. */
  private Contender fftw(boolean fullBlocks) {
    var apply = Driver.OVERLAP_SAVE.function(Double.TYPE, "filter_apply");
    int length = input.length / p;
    DoubleNative kernel = new DoubleNative(h);
    DoubleNative u = new DoubleNative(input);
    DoubleNative y = new DoubleNative(length * q);
    Map<Contender, Long> filters = new LinkedHashMap<>();
    for (int n : sizes()) {
      for (int parts = 1; parts <= (n - taps < length - 1 ? 2 : 1); parts++) {
        long filter =
            Driver.OVERLAP_SAVE
                .function(Double.TYPE, "filter_new")
                .invokeLong(new Object[] {n, parts, p, q, taps, kernel.address(), WISDOM});
        IntFunction<Runnable> job =
            count -> () -> apply.invokeVoid(new Object[] {filter, u.address(), y.address(), count});
        int block = parts * (n - taps + 1);
        int timed = fullBlocks && block < length ? length / block * block : length;
        filters.put(
            Contender.of(job.apply(length), y.answer())
                .timedOn(job.apply(timed), 1.0 * timed / length)
                .noting(taps + " taps, " + (parts == 1 ? "real" : "complex") + " size " + n),
            filter);
      }
    }
    Reference.reachabilityFence(kernel);
    Driver.OVERLAP_SAVE
        .function(Double.TYPE, "filter_save_wisdom")
        .invokeVoid(new Object[] {WISDOM});
    return Choices.fastest(filters, Driver.OVERLAP_SAVE.function(Double.TYPE, "filter_free"));
  }

  /** Returns FFTW on a live signal of one input and output, in its best levels of partitions. */
  public Contender partitioned(int piece) {
    var create = Driver.PARTITIONED.function(Double.TYPE, "partitioned_new");
    var apply = Driver.PARTITIONED.function(Double.TYPE, "partitioned_apply");
    DoubleNative kernel = new DoubleNative(h);
    DoubleNative u = new DoubleNative(input);
    DoubleNative y = new DoubleNative(input.length);
    Map<Contender, Long> filters = new LinkedHashMap<>();
    for (List<Integer> blocks : levels(piece)) {
      long filter =
          create.invokeLong(
              new Object[] {piece, blocks.get(0), blocks.get(1), taps, kernel.address(), WISDOM});
      Runnable job =
          () -> apply.invokeVoid(new Object[] {filter, u.address(), y.address(), input.length});
      String sizes = (piece + ", " + blocks.get(0) + ", " + blocks.get(1)).replace(", 0", "");
      filters.put(Contender.of(job, y.answer()).noting(taps + " taps, blocks of " + sizes), filter);
    }
    Reference.reachabilityFence(kernel);
    return Choices.fastest(filters, Driver.PARTITIONED.function(Double.TYPE, "partitioned_free"));
  }

  /** Returns the blocks to try for the second level and the third, with 0 for no such level. */
  private List<List<Integer>> levels(int piece) {
    List<List<Integer>> levels = new ArrayList<>();
    for (int second = 4 * piece; second <= 64 * piece && second < taps; second *= 2) {
      levels.add(List.of(second, 0));
      for (int third = 4 * second; third <= 16 * second && 2 * third < taps; third *= 2) {
        levels.add(List.of(second, third));
      }
    }
    return levels.isEmpty() ? List.of(List.of(0, 0)) : levels;
  }

  /** Returns JTransforms at its best size, on one thread, for one input and one output. */
  public Contender jtransforms() {
    ConcurrencyUtils.setNumberOfThreads(1);
    return Choices.fastest(sizes().stream().map(this::jtransforms).toList());
  }

  private Contender jtransforms(int n) {
    DoubleFFT_1D fft = new DoubleFFT_1D(n);
    double[] kernel = new double[n];
    for (int l = 0; l < taps; l++) {
      kernel[l] = h[l] / (n / 2);
    }
    fft.realForward(kernel);
    double[] block = new double[n];
    double[] y = new double[input.length];
    Runnable job =
        () -> {
          for (int start = 0; start < y.length; start += n - taps + 1) {
            int lead = Math.min(start, taps - 1);
            int count = Math.min(n - taps + 1, y.length - start);
            Arrays.fill(block, 0, taps - 1 - lead, 0);
            System.arraycopy(input, start - lead, block, taps - 1 - lead, lead + count);
            Arrays.fill(block, taps - 1 + count, n, 0);
            fft.realForward(block);
            multiply(block, kernel);
            fft.realInverse(block, false);
            System.arraycopy(block, taps - 1, y, start, count);
          }
        };
    return Contender.of(job, DoubleNative.answer(y)).noting(taps + " taps, real size " + n);
  }

  /** The first two values are the real bins at zero and at the highest frequency. */
  private static void multiply(double[] block, double[] kernel) {
    block[0] *= kernel[0];
    block[1] *= kernel[1];
    for (int k = 2; k < block.length; k += 2) {
      var real = block[k] * kernel[k] - block[k + 1] * kernel[k + 1];
      block[k + 1] = block[k] * kernel[k + 1] + block[k + 1] * kernel[k];
      block[k] = real;
    }
  }
}
