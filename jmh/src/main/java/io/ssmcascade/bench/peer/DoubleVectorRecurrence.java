package io.ssmcascade.bench.peer;

import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.workload.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.apache.commons.math3.complex.Complex;

/**
 * An S4D layer's recurrence in the Vector API, with lanes across channels, on [batch, length,
 * channel] arrays. B̄ is folded into C, so a mode takes six multiply-adds.
 */
public final class DoubleVectorRecurrence {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.withShape(
          VectorShape.forBitSize(Math.max(128, VectorPath.bits())));

  /** Without casts to this, C2 boxes the vectors once an earlier contest has used other species. */
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private static final int LANES = SPECIES.length();

  /** A mode's two parts. */
  private static final int PAIR = 2 * LANES;

  private static final int GROUP = Modes.COUNT * PAIR;

  private final int channels;

  /** By group of channels, and then by mode. */
  private final double[][] poles;

  private final double[][] weights;

  /** By group of channels, and then by sequence. */
  private final double[][][] states;

  /** The channels must fill whole vectors. */
  public DoubleVectorRecurrence(List<Modes> layer, int batch) {
    channels = layer.size();
    poles = new double[channels / LANES][GROUP];
    weights = new double[channels / LANES][GROUP];
    states = new double[channels / LANES][batch][GROUP];
    for (int c = 0; c < channels; c++) {
      Modes modes = layer.get(c);
      for (int n = 0; n < Modes.COUNT; n++) {
        Complex mode = new Complex(Modes.REAL_PART, Modes.imaginaryPart(n));
        Complex pole = mode.multiply(modes.step()).exp();
        Complex weight =
            new Complex(modes.realC()[n], modes.imaginaryC()[n])
                .multiply(pole.subtract(1).divide(mode))
                .multiply(2);
        int at = n * PAIR + c % LANES;
        poles[c / LANES][at] = (double) pole.getReal();
        poles[c / LANES][at + LANES] = (double) pole.getImaginary();
        weights[c / LANES][at] = (double) weight.getReal();
        weights[c / LANES][at + LANES] = (double) -weight.getImaginary();
      }
    }
  }

  public void reset() {
    Stream.of(states).flatMap(Stream::of).forEach(state -> Arrays.fill(state, 0));
  }

  /** Goes on from the state that the last call left. */
  public void process(double[] u, double[] y) {
    int sequence = u.length / states[0].length;
    for (int group = 0; group < states.length; group++) {
      for (int b = 0; b < states[group].length; b++) {
        for (int at = b * sequence + group * LANES; at < (b + 1) * sequence; at += channels) {
          step(poles[group], weights[group], states[group][b], u, y, at);
        }
      }
    }
  }

  private static void step(double[] a, double[] c, double[] x, double[] u, double[] y, int at) {
    DoubleVector in = load(u, at);
    DoubleVector first = EXACT.cast(DoubleVector.zero(SPECIES));
    DoubleVector second = first;
    for (int i = 0; i < GROUP; i += PAIR) {
      DoubleVector cos = load(a, i);
      DoubleVector sin = load(a, i + LANES);
      DoubleVector re = load(x, i);
      DoubleVector im = load(x, i + LANES);
      DoubleVector nextRe = EXACT.cast(EXACT.cast(cos.fma(re, in)).sub(EXACT.cast(sin.mul(im))));
      DoubleVector nextIm = EXACT.cast(cos.fma(im, EXACT.cast(sin.mul(re))));
      nextRe.intoArray(x, i);
      nextIm.intoArray(x, i + LANES);
      first = load(c, i).fma(nextRe, EXACT.cast(first));
      second = load(c, i + LANES).fma(nextIm, EXACT.cast(second));
    }
    EXACT.cast(EXACT.cast(first).add(EXACT.cast(second))).intoArray(y, at);
  }

  private static DoubleVector load(double[] values, int at) {
    return EXACT.cast(DoubleVector.fromArray(SPECIES, values, at));
  }
}
