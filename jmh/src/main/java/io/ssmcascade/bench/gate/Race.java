package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Referee;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The timed part: sets of pairs of forks, until each job is decided. */
record Race(Field field, int forks, double threshold) {
  /** One job's result. */
  record Row(String name, Comparison comparison, Verdict verdict) {}

  /** The jobs that were compared, and those that could not be. */
  record Outcome(List<Row> rows, Map<String, Field.Presence> oneSided) {
    static final Outcome NONE = new Outcome(List.of(), Map.of());
  }

  /** The turns of a pair's jobs take about this long, with at least the fewest rounds for each. */
  private static final int PAIR_MILLIS = 1500;

  private static final int FEWEST_ROUNDS = 7;
  private static final int MOST_SETS = 4;

  /** A third or fourth set starts only if, at the last one's pace, it ends within this time. */
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  Outcome run() throws IOException, InterruptedException {
    Map<String, List<Comparison>> sets = new LinkedHashMap<>();
    Map<String, Field.Presence> oneSided = new TreeMap<>(field.oneSided());
    List<String> open = field.names();
    Instant end = Instant.now().plus(PATIENCE);
    for (int set = 1; set <= MOST_SETS && !open.isEmpty(); set++) {
      System.err.println("gate: timing set " + set + ", with " + open.size() + " job(s) to decide");
      Instant start = Instant.now();
      compare(open, oneSided)
          .forEach(
              (name, comparison) ->
                  sets.computeIfAbsent(name, key -> new ArrayList<>()).add(comparison));
      open =
          sets.keySet().stream()
              .filter(name -> !Verdict.of(sets.get(name), threshold).isDecided())
              .toList();
      if (set >= 2 && Instant.now().plus(Duration.between(start, Instant.now())).isAfter(end)) {
        break;
      }
    }
    List<Row> rows =
        sets.entrySet().stream()
            .map(
                each ->
                    new Row(
                        each.getKey(),
                        Comparison.pooled(each.getValue()),
                        Verdict.of(each.getValue(), threshold)))
            .toList();
    return new Outcome(rows, oneSided);
  }

  /** Each pair of forks takes short turns, so that noise which lasts longer falls on both alike. */
  private Map<String, Comparison> compare(List<String> names, Map<String, Field.Presence> oneSided)
      throws IOException, InterruptedException {
    Map<String, Comparison> comparisons = new LinkedHashMap<>();
    for (int pair = 0; pair < forks; pair++) {
      List<String> left = names.stream().filter(name -> !oneSided.containsKey(name)).toList();
      if (left.isEmpty()) {
        break;
      }
      for (List<String> group : field.groups(left)) {
        try (Side before = field.start(Field.Build.BASE, group);
            Side after = field.start(Field.Build.HEAD, group)) {
          List<String> contests = shared(group, before.contests(), after.contests(), oneSided);
          if (contests.stream().allMatch(field::isSerial)) {
            before.pin();
            after.pin();
          }
          int rounds = Math.max(FEWEST_ROUNDS, PAIR_MILLIS / (4 * Side.TURN_MILLIS * group.size()));
          for (String contest : contests) {
            comparisons.merge(
                contest,
                new Comparison(new double[] {ratio(before, after, contest, rounds)}),
                Comparison::plus);
          }
        }
      }
    }
    return comparisons;
  }

  /** Returns the jobs that both sides can run, and notes the others. */
  private static List<String> shared(
      List<String> group,
      List<String> base,
      List<String> head,
      Map<String, Field.Presence> oneSided) {
    for (String name : group) {
      if (!base.contains(name)) {
        oneSided.put(name, head.contains(name) ? Field.Presence.HEAD_ONLY : Field.Presence.NEITHER);
      } else if (!head.contains(name)) {
        oneSided.put(name, Field.Presence.BASE_ONLY);
      }
    }
    return group.stream().filter(name -> !oneSided.containsKey(name)).toList();
  }

  /** A round is base, head, head, base, so that a drift favours neither side. */
  private static double ratio(Side before, Side after, String contest, int rounds)
      throws IOException {
    double[] ratios = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      double first = before.time(contest);
      ratios[round] = (after.time(contest) + after.time(contest)) / (first + before.time(contest));
    }
    return Referee.median(ratios);
  }
}
