package io.ssmcascade.bench.contest;

import io.ssmcascade.DoubleDecimator;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.peer.DoubleLoopPeers;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.workload.Workload;
import java.util.Arrays;
import java.util.function.Function;

/** Small filters: whole, in pieces, and on interleaved channels. */
final class DoubleFilterContests {

  private DoubleFilterContests() {}

  static void addTo(Catalog.Shelf shelf) {
    for (int order : new int[] {2, 4, 8, 16}) {
      shelf.add("filter", order, () -> filter(order, DoubleJobs::oneCall));
    }
    shelf.add("pieces", 64, () -> filter(8, jobs -> jobs.streamed(64)));
    shelf.add("pieces", 1, () -> filter(8, jobs -> jobs.streamed(1)));
    shelf.add("hinted", 64, () -> hinted(64));
    shelf.add("hinted", 1, () -> hinted(1));
    for (int taps : new int[] {64, 256, 1321, 3301, 33_001}) {
      shelf.add("fir", taps, () -> fir(taps));
    }
    shelf.add("comb", 1116, () -> comb(1116));
    shelf.add("decimate", "paper", () -> decimate(Workload.paper()));
    shelf.add("decimate", 8, () -> decimate(Workload.filter(8)));
    shelf.add("zero-phase", 8, DoubleFilterContests::zeroPhase);
    for (int count : new int[] {2, 8, 19, 64}) {
      shelf.add("channels", count, () -> channels(count));
    }
  }

  private static Contest filter(int order, Function<DoubleJobs, Contender> ours) {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(order));
    return jobs.contest(ours.apply(jobs))
        .against(
            "sosfilt's loop", () -> DoubleLoopPeers.sosfilt(Workload.butterworth(order), jobs.u()));
  }

  private static Contest hinted(int piece) {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(8), PlanOptions.DEFAULT.withPieceLength(piece));
    return jobs.contest(jobs.streamed(piece))
        .against(
            "sosfilt's loop", () -> DoubleLoopPeers.sosfilt(Workload.butterworth(8), jobs.u()));
  }

  private static Contest fir(int taps) {
    DoubleJobs jobs = DoubleJobs.of(Workload.fir(taps));
    return jobs.contest(jobs.oneCall()).against("FFTW", () -> jobs.convolution(taps).fftw());
  }

  private static Contest comb(int delay) {
    DoubleJobs jobs = DoubleJobs.of(Workload.comb(delay));
    return jobs.contest(jobs.oneCall())
        .against("plain loop", () -> DoubleLoopPeers.comb(delay, Workload.COMB_FEEDBACK, jobs.u()));
  }

  private static Contest decimate(Workload workload) {
    DoubleJobs jobs = DoubleJobs.of(workload);
    DoubleDecimator eighth = DoubleDecimator.of(jobs.plan(), 8);
    double[] y = new double[jobs.length() / 8];
    return jobs.contest(Contender.unchecked(() -> eighth.apply(jobs.u(), y)))
        .against("all outputs", jobs::oneCall);
  }

  private static Contest zeroPhase() {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(8));
    double[] y = jobs.newOutput();
    return jobs.contest(Contender.unchecked(() -> jobs.plan().applyZeroPhase(jobs.u(), y)))
        .against("one pass", jobs::oneCall);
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
        .against("plain loop", () -> DoubleLoopPeers.channels(Workload.butterworth(4), u, count))
        .against(
            "copy", () -> Contender.unchecked(() -> System.arraycopy(u, 0, copy, 0, u.length)));
  }
}
