package io.ssmcascade.bench.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Checks the rivals' answers against ours, then times them all in turn.
 *
 * @param rivals matches the whole names of those that take part
 */
public record Referee(Pattern rivals, int mostRounds) {
  private static final int TURN_MILLIS = 25;

  /** Slow rivals get fewer rounds, down to three, so that a round costs about this on average. */
  private static final double ROUND_NANOS = 4e8;

  /** With less of a processor than this, the JVM was waiting for one. */
  private static final double LEAST_BUSY = 0.9;

  /** {@code peak} is timed too if the contest counts flops. */
  public Reading judge(String name, Contest contest, Contest peak) {
    Map<String, Contender> present = new LinkedHashMap<>();
    Map<String, String> missing = new LinkedHashMap<>();
    for (Contest.Rival rival : contest.rivals()) {
      try {
        if (rivals.matcher(rival.name()).matches()) {
          present.put(rival.name(), rival.contender().get());
        }
      } catch (MissingPeer e) {
        missing.put(rival.name(), String.valueOf(e.getMessage()));
      }
    }
    List<Contender> all = new ArrayList<>(List.of(contest.ours()));
    all.addAll(present.values());
    Contest.Work work = contest.work();
    if (work.flops() > 0) {
      all.add(peak.ours());
    }
    List<Runnable> jobs = all.stream().map(Contender::job).toList();
    double round = jobs.stream().mapToDouble(Warming::settlePatiently).sum();
    // Once warm, since it is then the vector kernels that answer.
    present.forEach((rival, contender) -> check(rival, contest, contender));

    int rounds = (int) Math.max(3, Math.min(mostRounds, mostRounds * ROUND_NANOS / round));
    long start = System.nanoTime();
    long busy = Warming.processNanos();
    long twins = Warming.scalarWork();
    double[][] nanos = Turns.time(jobs, rounds, TURN_MILLIS);
    boolean waited = Warming.processNanos() - busy < LEAST_BUSY * (System.nanoTime() - start);
    boolean cold = Warming.scalarWork() != twins;
    Arrays.setAll(nanos, i -> Arrays.stream(nanos[i]).map(t -> t / all.get(i).share()).toArray());

    double[] last = nanos[nanos.length - 1];
    double percent = 100 * work.flops() / peak.work().flops();
    double ofPeak = percent * median(ratios(last, nanos[0]));
    boolean disturbed = waited || cold || (ofPeak > 100 && !name.startsWith("peak/"));
    List<Reading.Ratio> ratios = new ArrayList<>();
    present.forEach(
        (rival, contender) ->
            ratios.add(ratio(rival, contender, nanos[ratios.size() + 1], nanos[0], disturbed)));
    Figure time = Figure.of(nanos[0], disturbed);
    return new Reading(
        name,
        contest.ours().note(),
        time.value(),
        StatUtils.min(nanos[0]),
        work.flops() / time.value(),
        ofPeak,
        percent * StatUtils.min(last) / StatUtils.min(nanos[0]),
        work.bytes() / time.value(),
        work.samples() == 0 ? 0 : time.value() / work.samples(),
        nanos[0],
        time.spread(),
        disturbed,
        time.noisy(),
        ratios,
        missing);
  }

  private static Reading.Ratio ratio(
      String name, Contender rival, double[] theirs, double[] ours, boolean disturbed) {
    double[] each = ratios(theirs, ours);
    Figure ratio = Figure.of(each, disturbed);
    return new Reading.Ratio(
        name,
        rival.note(),
        median(theirs),
        ratio.value(),
        StatUtils.min(each),
        StatUtils.max(each),
        theirs,
        ratio.spread(),
        ratio.noisy());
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

  static double[] ratios(double[] theirs, double[] ours) {
    return IntStream.range(0, ours.length).mapToDouble(i -> theirs[i] / ours[i]).toArray();
  }

  public static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
