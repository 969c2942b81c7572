package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Reading;
import java.util.List;
import java.util.Optional;

/**
 * A contest that the manual quotes.
 *
 * @param contest its name, without the type
 * @param label what a visitor would call the work
 * @param headline whether the README has it too
 */
record Quoted(String contest, String label, boolean headline) {
  static final List<Quoted> PRODUCTS =
      List.of(
          of("dense/4", "dense product, 4 × 4"),
          of("dense/8", "dense product, 8 × 8"),
          headline("dense/16", "dense product, 16 × 16"),
          headline("dense/100", "dense product, 100 × 100"),
          of("bands/1", "banded product, 3 diagonals"),
          headline("bands/4", "banded product, 9 diagonals"),
          of("bands/16", "banded product, 33 diagonals"));

  static final List<Quoted> PASSES =
      List.of(
          of("pass/2", "the cascade's passes, 2 states"),
          headline("pass/8", "the cascade's passes, 8 states"),
          headline("pass/100", "the cascade's passes, 100 states"));

  static final List<Quoted> JOBS =
      List.of(
          headline("job-fastest/paper", "HiPPO model of 100 states"),
          of("modes-fastest/120", "vibrating structure of 120 states"),
          of("job-fastest/heat", "heat in a rod of 4,096 cells"),
          headline("live-fastest/64", "HiPPO model, live in pieces of 64"),
          of("live-fastest/256", "HiPPO model, live in pieces of 256"),
          headline("batch-fastest/8", "S4D layer, a batch of sequences"),
          of("tokens-fastest/8", "S4D layer, a token at a time"),
          of("fir-fastest/64", "FIR filter of 64 taps"),
          headline("fir-fastest/3301", "FIR filter of 3,301 taps"),
          headline("filter-fastest/8", "IIR filter of order 8"),
          of("hinted-fastest/64", "IIR filter, live in pieces of 64"),
          headline("hinted-fastest/1", "IIR filter, a sample at a time"),
          of("channels-fastest/2", "IIR filter on 2 channels"),
          of("channels-fastest/64", "IIR filter on 64 channels"),
          of("comb-fastest/1116", "comb filter"));

  /** These are timed in double alone. */
  static final List<Quoted> FORMS =
      List.of(
          of("diagonal/1024", "diagonal, of rotations"),
          of("dplr/1024", "diagonal plus rank 1"),
          of("plr/1024", "PLR, of HiPPO's Ā"),
          of("wavelet/1024", "wavelet, of a diffusion"),
          of("multiwavelet/1024", "multiwavelet, of a diffusion"));

  private static Quoted of(String contest, String label) {
    return new Quoted(contest, label, false);
  }

  private static Quoted headline(String contest, String label) {
    return new Quoted(contest, label, true);
  }

  Optional<Reading> in(Report.Run run, String type) {
    return run.reading(contest + "/" + type);
  }
}
