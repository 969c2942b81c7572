package io.ssmcascade.bench.peer;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.model.StateSpace;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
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
        n <= 12 * taps && n < 2 * (input.length / p + taps);
        n *= 2) {
      sizes.add(n);
    }
    return sizes;
  }

  /** Returns FFTW at its best size, on real transforms or on two blocks in a complex one. */
  public Contender fftw() {
    var apply = Driver.OVERLAP_SAVE.function(Double.TYPE, "filter_apply");
    DoubleNative kernel = new DoubleNative(h);
    DoubleNative u = new DoubleNative(input);
    DoubleNative y = new DoubleNative(input.length / p * q);
    Map<Contender, Long> filters = new IdentityHashMap<>();
    for (int n : sizes()) {
      for (int parts = 1; parts <= (n - taps < input.length / p - 1 ? 2 : 1); parts++) {
        long filter =
            Driver.OVERLAP_SAVE
                .function(Double.TYPE, "filter_new")
                .invokeLong(new Object[] {n, parts, p, q, taps, kernel.address(), WISDOM});
        Runnable job =
            () ->
                apply.invokeVoid(new Object[] {filter, u.address(), y.address(), input.length / p});
        filters.put(
            Contender.of(job, y.answer())
                .noting(taps + " taps, " + (parts == 1 ? "real" : "complex") + " size " + n),
            filter);
      }
    }
    Reference.reachabilityFence(kernel);
    Driver.OVERLAP_SAVE
        .function(Double.TYPE, "filter_save_wisdom")
        .invokeVoid(new Object[] {WISDOM});
    Contender best = fastest(List.copyOf(filters.keySet()));
    filters.remove(best);
    filters
        .values()
        .forEach(
            filter ->
                Driver.OVERLAP_SAVE
                    .function(Double.TYPE, "filter_free")
                    .invokeVoid(new Object[] {filter}));
    return best;
  }

  /** Returns JTransforms at its best size, on one thread, for one input and one output. */
  public Contender jtransforms() {
    ConcurrencyUtils.setNumberOfThreads(1);
    return fastest(sizes().stream().map(this::jtransforms).toList());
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

  static Contender fastest(List<Contender> choices) {
    Contender best = choices.get(0);
    long least = Long.MAX_VALUE;
    for (int turn = 0; turn < 9 * choices.size(); turn++) {
      Contender choice = choices.get(turn / 3 % choices.size());
      long start = System.nanoTime();
      choice.job().run();
      long nanos = System.nanoTime() - start;
      if (nanos < least) {
        least = nanos;
        best = choice;
      }
    }
    return best;
  }
}
