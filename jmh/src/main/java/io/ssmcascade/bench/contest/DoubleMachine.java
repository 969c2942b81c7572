package io.ssmcascade.bench.contest;

import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.workload.DoubleNoise;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The machine's limits, at the vector width that the library uses. */
final class DoubleMachine {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.withShape(
          VectorShape.forBitSize(Math.max(128, VectorPath.bits())));
  private static final int LANES = SPECIES.length();
  private static final int STEPS = 2000;
  private static final int CHAINS = 12;
  private static final int STRETCH = 2048;

  private DoubleMachine() {}

  /** Independent chains of multiply-adds. The scalar path too is held against 128 bits. */
  static Contest peak() {
    double[] values = DoubleNoise.of((CHAINS + 1) * LANES);
    double[] sums = new double[LANES];
    return new Contest(
        Contender.unchecked(() -> chains(values, sums)),
        new Contest.Work(2.0 * CHAINS * LANES * STEPS, 0, 0),
        0);
  }

  private static void chains(double[] values, double[] sums) {
    DoubleVector x = DoubleVector.fromArray(SPECIES, values, CHAINS * LANES);
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, values, 0);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, values, LANES);
    DoubleVector s2 = DoubleVector.fromArray(SPECIES, values, 2 * LANES);
    DoubleVector s3 = DoubleVector.fromArray(SPECIES, values, 3 * LANES);
    DoubleVector s4 = DoubleVector.fromArray(SPECIES, values, 4 * LANES);
    DoubleVector s5 = DoubleVector.fromArray(SPECIES, values, 5 * LANES);
    DoubleVector s6 = DoubleVector.fromArray(SPECIES, values, 6 * LANES);
    DoubleVector s7 = DoubleVector.fromArray(SPECIES, values, 7 * LANES);
    DoubleVector s8 = DoubleVector.fromArray(SPECIES, values, 8 * LANES);
    DoubleVector s9 = DoubleVector.fromArray(SPECIES, values, 9 * LANES);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, values, 10 * LANES);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, values, 11 * LANES);
    for (int i = 0; i < STEPS; i++) {
      s0 = x.fma(x, s0);
      s1 = x.fma(x, s1);
      s2 = x.fma(x, s2);
      s3 = x.fma(x, s3);
      s4 = x.fma(x, s4);
      s5 = x.fma(x, s5);
      s6 = x.fma(x, s6);
      s7 = x.fma(x, s7);
      s8 = x.fma(x, s8);
      s9 = x.fma(x, s9);
      s10 = x.fma(x, s10);
      s11 = x.fma(x, s11);
    }
    DoubleVector.zero(SPECIES)
        .add(s0)
        .add(s1)
        .add(s2)
        .add(s3)
        .add(s4)
        .add(s5)
        .add(s6)
        .add(s7)
        .add(s8)
        .add(s9)
        .add(s10)
        .add(s11)
        .intoArray(sums, 0);
  }

  /** Reads an array of this size. */
  static Contest bandwidth(int kilobytes) {
    double[] values = new double[kilobytes * (1024 / Double.BYTES)];
    Arrays.fill(values, 1);
    double[] sums = new double[LANES];
    Runnable job =
        () -> {
          for (int at = 0; at < values.length; at += STRETCH) {
            read(values, at, sums);
          }
        };
    return new Contest(Contender.unchecked(job), new Contest.Work(0, 1024.0 * kilobytes, 0), 0);
  }

  private static void read(double[] values, int at, double[] sums) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int i = at; i < at + STRETCH; i += 4 * LANES) {
      s0 = DoubleVector.fromArray(SPECIES, values, i).add(s0);
      s1 = DoubleVector.fromArray(SPECIES, values, i + LANES).add(s1);
      s2 = DoubleVector.fromArray(SPECIES, values, i + 2 * LANES).add(s2);
      s3 = DoubleVector.fromArray(SPECIES, values, i + 3 * LANES).add(s3);
    }
    DoubleVector.zero(SPECIES).add(s0).add(s1).add(s2).add(s3).intoArray(sums, 0);
  }
}
