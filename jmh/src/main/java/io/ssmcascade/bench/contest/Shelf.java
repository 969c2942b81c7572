package io.ssmcascade.bench.contest;

import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Contest;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Collects the contests of one element type whose whole names match a pattern. */
record Shelf(
    Class<?> type,
    Pattern pattern,
    Map<String, Supplier<Contest>> contests,
    Map<String, String> ranges) {
  /** The sizes that a kind of contest takes, and those that a wildcard stands for. */
  record Sizes(String meaning, int least, int most, int... usual) {}

  private static final String FASTEST = "-fastest";

  /** No contest has this size, so a pattern that matches it names no size. */
  private static final int WILD = 987_654_321;

  void add(String kind, Object argument, Supplier<Contest> contest) {
    if (matches(kind, argument)) {
      contests.put(kind + "/" + argument + "/" + type, contest);
    }
  }

  /** Adds the usual sizes, and any other that the pattern spells out. */
  void sized(String kind, Sizes sizes, IntFunction<Contest> contest) {
    ranges.put(kind, sizes.meaning() + " from " + sizes.least() + " to " + sizes.most());
    IntStream spelt =
        Pattern.compile("\\d{1,9}")
            .matcher(matches(kind, WILD) ? "" : pattern.pattern())
            .results()
            .mapToInt(number -> Integer.parseInt(number.group()))
            .filter(size -> size >= sizes.least() && size <= sizes.most());
    IntStream.concat(IntStream.of(sizes.usual()), spelt)
        .sorted()
        .forEach(size -> add(kind, size, () -> contest.apply(size)));
  }

  /** Adds a contest for the strict plan, and one in which the fastest also meets the strict. */
  void plans(String kind, Object argument, Function<PlanOptions, Contest> contest) {
    add(kind, argument, () -> contest.apply(PlanOptions.DEFAULT));
    add(kind + FASTEST, argument, () -> sideBySide(contest));
  }

  void sizedPlans(String kind, Sizes sizes, BiFunction<Integer, PlanOptions, Contest> contest) {
    sized(kind, sizes, size -> contest.apply(size, PlanOptions.DEFAULT));
    sized(kind + FASTEST, sizes, size -> sideBySide(options -> contest.apply(size, options)));
  }

  private static Contest sideBySide(Function<PlanOptions, Contest> contest) {
    return contest
        .apply(PlanOptions.FASTEST)
        .against(Contest.STRICT, () -> contest.apply(PlanOptions.DEFAULT).ours());
  }

  private boolean matches(String kind, Object argument) {
    return pattern.matcher(kind + "/" + argument + "/" + type).matches();
  }
}
