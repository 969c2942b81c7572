package io.ssmcascade.bench.contest;

import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.workload.DoubleNoise;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The machine's limits, at the vector width that the library uses. */
final class DoubleMachine {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.withShape(
          VectorShape.forBitSize(Math.max(128, VectorPath.bits())));

  /** Without casts to this, C2 boxes the vectors once a kernel has used other species. */
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private static final int LANES = SPECIES.length();
  private static final int STEPS = 2000;
  private static final int CHAINS = 12;
  private static final int STRETCH = 2048;
  private static final int LINE = 64 / Double.BYTES;

  /** HotSpot's header of an array, in elements. */
  private static final int HEADER = 16 / Double.BYTES;

  private DoubleMachine() {}

  static void addTo(Shelf shelf) {
    shelf.add("peak", 0, DoubleMachine::peak);
    shelf.add("latency", 0, DoubleMachine::latency);
    if (arraysStartLines()) {
      shelf.add("load", "aligned", () -> loads(0));
      shelf.add("load", "split", () -> loads(LINE - 1));
    }
    shelf.sized(
        "read",
        new Shelf.Sizes(
            "kilobytes", STRETCH * Double.BYTES / 1024, 1 << 22, 16, 256, 8192, 524_288),
        DoubleMachine::bandwidth);
  }

  /** Only then is it known where in a cache line an element lies. */
  private static boolean arraysStartLines() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().contains(Fork.ALIGNED);
  }

  /** One chain of multiply-adds, each of which waits for the last. */
  private static Contest latency() {
    double[] values = DoubleNoise.of(2 * LANES);
    double[] sums = new double[LANES];
    return new Contest(
        Contender.unchecked(() -> chain(values, sums)), Contest.Work.samples(STEPS), 0);
  }

  private static void chain(double[] values, double[] sums) {
    DoubleVector x = load(values, 0);
    DoubleVector sum = load(values, LANES);
    for (int i = 0; i < STEPS; i++) {
      sum = EXACT.cast(x.fma(x, sum));
    }
    sum.intoArray(sums, 0);
  }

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
    DoubleVector x = load(values, CHAINS * LANES);
    DoubleVector s0 = load(values, 0);
    DoubleVector s1 = load(values, LANES);
    DoubleVector s2 = load(values, 2 * LANES);
    DoubleVector s3 = load(values, 3 * LANES);
    DoubleVector s4 = load(values, 4 * LANES);
    DoubleVector s5 = load(values, 5 * LANES);
    DoubleVector s6 = load(values, 6 * LANES);
    DoubleVector s7 = load(values, 7 * LANES);
    DoubleVector s8 = load(values, 8 * LANES);
    DoubleVector s9 = load(values, 9 * LANES);
    DoubleVector s10 = load(values, 10 * LANES);
    DoubleVector s11 = load(values, 11 * LANES);
    for (int i = 0; i < STEPS; i++) {
      s0 = EXACT.cast(x.fma(x, s0));
      s1 = EXACT.cast(x.fma(x, s1));
      s2 = EXACT.cast(x.fma(x, s2));
      s3 = EXACT.cast(x.fma(x, s3));
      s4 = EXACT.cast(x.fma(x, s4));
      s5 = EXACT.cast(x.fma(x, s5));
      s6 = EXACT.cast(x.fma(x, s6));
      s7 = EXACT.cast(x.fma(x, s7));
      s8 = EXACT.cast(x.fma(x, s8));
      s9 = EXACT.cast(x.fma(x, s9));
      s10 = EXACT.cast(x.fma(x, s10));
      s11 = EXACT.cast(x.fma(x, s11));
    }
    s0 = add(s0, add(add(s8, s9), add(s10, s11)));
    add(add(add(s0, s1), add(s2, s3)), add(add(s4, s5), add(s6, s7))).intoArray(sums, 0);
  }

  /** Reads an array of about this size. */
  private static Contest bandwidth(int kilobytes) {
    int length = kilobytes * (1024 / Double.BYTES) / STRETCH * STRETCH;
    double[] values = ones(length + LINE);
    double[] sums = new double[LANES];
    Runnable job =
        () -> {
          for (int at = 0; at < length; at += STRETCH) {
            read(values, at + LINE - HEADER, sums);
          }
        };
    return new Contest(
        Contender.unchecked(job), new Contest.Work(0, 1.0 * length * Double.BYTES, 0), 0);
  }

  /** Loads one vector from this place in each line of an array that stays in the first cache. */
  private static Contest loads(int place) {
    double[] values = ones(STRETCH + 3 * LINE);
    double[] sums = new double[LANES];
    int repeats = 64;
    Runnable job =
        () -> {
          for (int i = 0; i < repeats; i++) {
            readLines(values, LINE - HEADER + place, sums);
          }
        };
    double bytes = 1.0 * repeats * (STRETCH / LINE) * LANES * Double.BYTES;
    return new Contest(Contender.unchecked(job), new Contest.Work(0, bytes, 0), 0);
  }

  private static double[] ones(int length) {
    double[] values = new double[length];
    Arrays.fill(values, 1);
    return values;
  }

  private static void read(double[] values, int at, double[] sums) {
    DoubleVector s0 = load(values, at);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int i = at; i < at + STRETCH; i += 8 * LANES) {
      s0 = add(load(values, i), s0);
      s1 = add(load(values, i + LANES), s1);
      s2 = add(load(values, i + 2 * LANES), s2);
      s3 = add(load(values, i + 3 * LANES), s3);
      s4 = add(load(values, i + 4 * LANES), s4);
      s5 = add(load(values, i + 5 * LANES), s5);
      s6 = add(load(values, i + 6 * LANES), s6);
      s7 = add(load(values, i + 7 * LANES), s7);
    }
    add(add(add(s0, s1), add(s2, s3)), add(add(s4, s5), add(s6, s7))).intoArray(sums, 0);
  }

  /** A loop of its own, since C2 drops the bounds checks only for a constant stride. */
  private static void readLines(double[] values, int at, double[] sums) {
    DoubleVector s0 = load(values, at);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int i = at; i < at + STRETCH; i += 8 * LINE) {
      s0 = add(load(values, i), s0);
      s1 = add(load(values, i + LINE), s1);
      s2 = add(load(values, i + 2 * LINE), s2);
      s3 = add(load(values, i + 3 * LINE), s3);
      s4 = add(load(values, i + 4 * LINE), s4);
      s5 = add(load(values, i + 5 * LINE), s5);
      s6 = add(load(values, i + 6 * LINE), s6);
      s7 = add(load(values, i + 7 * LINE), s7);
    }
    add(add(add(s0, s1), add(s2, s3)), add(add(s4, s5), add(s6, s7))).intoArray(sums, 0);
  }

  private static DoubleVector load(double[] values, int at) {
    return EXACT.cast(DoubleVector.fromArray(SPECIES, values, at));
  }

  private static DoubleVector add(DoubleVector a, DoubleVector b) {
    return EXACT.cast(EXACT.cast(a).add(EXACT.cast(b)));
  }
}
