package io.ssmcascade.bench.measure;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Our way to do a job, and the rivals that are timed in turn with it.
 *
 * @param tolerance how far a rival's answer may be from ours, relative to our largest value
 */
public record Contest(Contender ours, Work work, double tolerance, List<Rival> rivals) {
  /** The name of the strict plan, as a rival of the fastest one. */
  public static final String STRICT = "strict";

  /** What one call does. Each part is 0 where it does not apply. */
  public record Work(double flops, double bytes, long samples) {
    public static Work samples(long samples) {
      return new Work(0, 0, samples);
    }
  }

  /** A rival, which is set up only if it is timed. */
  public record Rival(String name, Supplier<Contender> contender) {}

  public Contest(Contender ours, Work work, double tolerance) {
    this(ours, work, tolerance, List.of());
  }

  public Contest against(String name, Supplier<Contender> contender) {
    return new Contest(
        ours,
        work,
        tolerance,
        Stream.concat(rivals.stream(), Stream.of(new Rival(name, contender))).toList());
  }
}
