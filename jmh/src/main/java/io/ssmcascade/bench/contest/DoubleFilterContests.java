package io.ssmcascade.bench.contest;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.peer.DoubleLoopPeers;
import io.ssmcascade.bench.peer.DoubleNative;
import java.util.Arrays;
import java.util.function.Function;

/** Small filters: whole, in pieces, and on interleaved channels. */
final class DoubleFilterContests {
  private static final boolean WIDE = Double.BYTES == 8;

  private DoubleFilterContests() {}

  static void addTo(Catalog.Shelf shelf) {
    for (int order : new int[] {2, 4, 8, 16}) {
      shelf.add("filter", order, () -> filter(order, DoubleJobs::oneCall, WIDE ? 5 : 8));
    }
    shelf.add("pieces", 64, () -> filter(8, jobs -> jobs.streamed(64), 2.5));
    shelf.add("pieces", 1, () -> filter(8, jobs -> jobs.streamed(1), 0.33));
    shelf.add("zero-phase", 8, DoubleFilterContests::zeroPhase);
    for (int count : new int[] {2, 8, 19, 64}) {
      shelf.add("channels", count, () -> channels(count));
    }
  }

  private static Contest filter(int order, Function<DoubleJobs, Contender> ours, double target) {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(order));
    return jobs.contest(ours.apply(jobs))
        .against(
            "sosfilt's loop",
            target,
            () -> DoubleLoopPeers.sosfilt(Workload.butterworth(order), jobs.u()));
  }

  private static Contest zeroPhase() {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(8));
    double[] y = jobs.newOutput();
    return jobs.contest(Contender.unchecked(() -> jobs.plan().applyZeroPhase(jobs.u(), y)))
        .against("one pass", 1 / 2.5, jobs::oneCall);
  }

  private static Contest channels(int count) {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(4));
    double[] u = Arrays.copyOf(jobs.u(), jobs.length() / count * count);
    double[] y = new double[u.length];
    // Now, so that a jar without this method is found out before anything is timed.
    jobs.plan().applyChannels(u, y, count);
    double[] copy = new double[u.length];
    return jobs.on(u)
        .contest(Contender.of(() -> jobs.plan().applyChannels(u, y, count), DoubleNative.answer(y)))
        .against(
            "plain loop", 2.5, () -> DoubleLoopPeers.channels(Workload.butterworth(4), u, count))
        .against(
            "copy",
            count == 64 ? 0.25 : 0,
            () -> Contender.unchecked(() -> System.arraycopy(u, 0, copy, 0, u.length)));
  }
}
