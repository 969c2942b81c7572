package io.ssmcascade.bench.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.openjdk.jmh.runner.RunnerException;

/** Checks the rivals' answers against ours, then times them all in turn. */
public record Referee(boolean withRivals, int mostRounds) {
  private static final int ITERATION_MILLIS = 25;

  /** Slow rivals get fewer rounds, down to three, so that a round costs about this on average. */
  private static final double ROUND_NANOS = 4e8;

  /** {@code peak} is timed too if the contest counts flops. */
  public Reading judge(String name, Contest contest, Contest peak) throws RunnerException {
    Map<Contest.Rival, Contender> rivals = new LinkedHashMap<>();
    Map<String, String> missing = new LinkedHashMap<>();
    for (Contest.Rival rival : withRivals ? contest.rivals() : List.<Contest.Rival>of()) {
      try {
        rivals.put(rival, rival.contender().get());
      } catch (MissingPeer e) {
        missing.put(rival.name(), String.valueOf(e.getMessage()));
      }
    }
    rivals.forEach((rival, contender) -> check(name + ", " + rival.name(), contest, contender));

    List<Runnable> jobs = new ArrayList<>(List.of(contest.ours().job()));
    rivals.values().forEach(contender -> jobs.add(contender.job()));
    Contest.Work work = contest.work();
    if (work.flops() > 0) {
      jobs.add(peak.ours().job());
    }
    double round = jobs.stream().mapToDouble(Warming::settle).sum();
    int rounds = (int) Math.max(3, Math.min(mostRounds, mostRounds * ROUND_NANOS / round));
    double[][] nanos = Turns.time(jobs, rounds, ITERATION_MILLIS);

    List<Reading.Ratio> ratios = new ArrayList<>();
    rivals.forEach(
        (rival, contender) -> {
          double[] theirs = nanos[ratios.size() + 1];
          double[] each = ratios(theirs, nanos[0]);
          ratios.add(
              new Reading.Ratio(
                  rival.name(),
                  contender.note(),
                  median(theirs),
                  median(each),
                  StatUtils.min(each),
                  StatUtils.max(each)));
        });
    double time = median(nanos[0]);
    double share =
        work.flops() / peak.work().flops() * median(ratios(nanos[nanos.length - 1], nanos[0]));
    return new Reading(
        name,
        contest.ours().note(),
        time,
        StatUtils.min(nanos[0]),
        work.flops() / time,
        100 * share,
        100
            * work.flops()
            / peak.work().flops()
            * StatUtils.min(nanos[nanos.length - 1])
            / StatUtils.min(nanos[0]),
        work.bytes() / time,
        work.samples() == 0 ? 0 : time / work.samples(),
        ratios,
        missing);
  }

  private static void check(String name, Contest contest, Contender rival) {
    Supplier<Contender.Answer> ours = contest.ours().answer();
    Supplier<Contender.Answer> theirs = rival.answer();
    if (ours == null || theirs == null) {
      return;
    }
    Contender.Answer expected = ours.get();
    Contender.Answer actual = theirs.get();
    double size = 0;
    double error = expected.length() == actual.length() ? 0 : Double.NaN;
    for (int i = 0; i < expected.length() && error >= 0; i++) {
      size = Math.max(size, Math.abs(expected.value().applyAsDouble(i)));
      error =
          Math.max(
              error, Math.abs(expected.value().applyAsDouble(i) - actual.value().applyAsDouble(i)));
    }
    if (!(size > 0 && error <= contest.tolerance() * size)) {
      throw new IllegalStateException(
          name + ": the answers differ by " + error + " at a size of " + size);
    }
  }

  private static double[] ratios(double[] theirs, double[] ours) {
    return IntStream.range(0, ours.length).mapToDouble(i -> theirs[i] / ours[i]).toArray();
  }

  public static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
