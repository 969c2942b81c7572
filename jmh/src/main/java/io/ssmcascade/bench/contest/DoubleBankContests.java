package io.ssmcascade.bench.contest;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleBank;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.micro.DoubleBankBenchmark;
import io.ssmcascade.bench.micro.DoubleTokensBenchmark;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.peer.DoubleVectorRecurrence;
import io.ssmcascade.bench.workload.Modes;

/** An S4D layer in the layout of frameworks, beside its recurrence. */
final class DoubleBankContests {
  private static final int CHANNELS = 128;
  private static final int LENGTH = 4096;
  private static final int BATCH = 8;
  private static final String RECURRENCE = "vector recurrence";

  /** As for any job: √L times the tolerance, and the recurrence's rounding of its poles. */
  private static final double AGREEMENT =
      Math.sqrt(LENGTH) * (Modes.TOLERANCE + 64 * Math.ulp((double) 1));

  private DoubleBankContests() {}

  static void addTo(Shelf shelf) {
    shelf.sizedPlans(
        "batch", new Shelf.Sizes("sequences", 1, 64, BATCH), DoubleBankContests::batch);
    shelf.sizedPlans(
        "tokens", new Shelf.Sizes("sequences", 1, 64, 1, BATCH), DoubleBankContests::tokens);
    shelf.plans("planning", "batch", DoubleBankContests::planning);
  }

  private static Contest batch(int sequences, PlanOptions options) {
    DoubleBankBenchmark job = new DoubleBankBenchmark().use(CHANNELS, sequences, LENGTH, options);
    return new Contest(
            Contender.of(job::applyBatch, DoubleNative.answer(job.y)),
            Contest.Work.samples(job.u.length),
            AGREEMENT)
        .against(RECURRENCE, () -> recurrence(job.u, sequences))
        .against("transposes", () -> transposed(job.u, sequences));
  }

  private static Contender recurrence(double[] u, int sequences) {
    DoubleVectorRecurrence loop = new DoubleVectorRecurrence(Modes.layer(CHANNELS), sequences);
    double[] y = new double[u.length];
    Runnable job =
        () -> {
          loop.reset();
          loop.process(u, y);
        };
    return Contender.of(job, DoubleNative.answer(y));
  }

  /** Returns a strict plan for each channel, with the caller's copies into an array for each. */
  private static Contender transposed(double[] u, int sequences) {
    Accuracy accuracy = Accuracy.tolerance(Modes.TOLERANCE).withMaxLength(LENGTH);
    DoubleBank bank =
        DoubleBank.of(
            Modes.systems(CHANNELS).stream()
                .map(system -> DoubleCascade.of(system, accuracy))
                .toList());
    double[][] in = new double[CHANNELS][LENGTH];
    double[][] out = new double[CHANNELS][LENGTH];
    double[] y = new double[u.length];
    Runnable job =
        () -> {
          for (int start = 0; start < sequences * LENGTH * CHANNELS; start += LENGTH * CHANNELS) {
            for (int i = 0; i < LENGTH * CHANNELS; i++) {
              in[i % CHANNELS][i / CHANNELS] = u[start + i];
            }
            bank.apply(in, out);
            for (int i = 0; i < LENGTH * CHANNELS; i++) {
              y[start + i] = out[i % CHANNELS][i / CHANNELS];
            }
          }
        };
    return Contender.of(job, DoubleNative.answer(y));
  }

  private static Contest tokens(int sequences, PlanOptions options) {
    DoubleTokensBenchmark job =
        new DoubleTokensBenchmark().use(CHANNELS, sequences, options.withPieceLength(1));
    return new Contest(
            decoding(job), Contest.Work.samples((long) job.u.length * job.u[0].length), AGREEMENT)
        .against(RECURRENCE, () -> recurrence(job.u, sequences))
        .against(
            "no hint",
            () -> decoding(new DoubleTokensBenchmark().use(CHANNELS, sequences, options)));
  }

  private static Contender decoding(DoubleTokensBenchmark job) {
    return Contender.of(() -> job.stream.reset(), job::process, answer(job.y));
  }

  private static Contender recurrence(double[][] tokens, int sequences) {
    DoubleVectorRecurrence loop = new DoubleVectorRecurrence(Modes.layer(CHANNELS), sequences);
    double[][] y = new double[tokens.length][tokens[0].length];
    Runnable job =
        () -> {
          for (int t = 0; t < tokens.length; t++) {
            loop.process(tokens[t], y[t]);
          }
        };
    return Contender.of(loop::reset, job, answer(y));
  }

  private static Contender.Answer answer(double[][] y) {
    int each = y[0].length;
    return new Contender.Answer(y.length * each, i -> y[i / each][i % each]);
  }

  private static Contest planning(PlanOptions options) {
    DoubleBankBenchmark job = new DoubleBankBenchmark().use(CHANNELS, BATCH, LENGTH, options);
    return new Contest(Contender.unchecked(job::plan), Contest.Work.samples(0), 0)
        .against("the batch by the recurrence", () -> recurrence(job.u, BATCH))
        .against(
            "ten times the channels",
            () ->
                Contender.unchecked(
                    new DoubleBankBenchmark().use(10 * CHANNELS, 1, LENGTH, options)::plan));
  }
}
