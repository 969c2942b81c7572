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

  static void addTo(Shelf shelf) {
    shelf.sizedPlans(
        "filter",
        new Shelf.Sizes("order", 2, 64, 2, 4, 8, 16),
        (order, options) -> filter(order, options, DoubleJobs::oneCall));
    Shelf.Sizes pieces = new Shelf.Sizes("samples", 1, 1 << 16, 1, 64);
    shelf.sizedPlans(
        "pieces", pieces, (piece, options) -> filter(8, options, jobs -> jobs.streamed(piece)));
    shelf.sizedPlans("hinted", pieces, DoubleFilterContests::hinted);
    shelf.sizedPlans(
        "fir",
        new Shelf.Sizes("taps", 2, 1 << 18, 64, 256, 1321, 3301, 33_001),
        DoubleFilterContests::fir);
    shelf.sizedPlans(
        "comb", new Shelf.Sizes("delay", 1, 1 << 16, 1116), DoubleFilterContests::comb);
    shelf.add("decimate", "paper", () -> decimate(Workload.paper()));
    shelf.add("decimate", 8, () -> decimate(Workload.filter(8)));
    shelf.add("zero-phase", 8, DoubleFilterContests::zeroPhase);
    shelf.sizedPlans(
        "channels",
        new Shelf.Sizes("channels", 1, 4096, 2, 8, 19, 64),
        DoubleFilterContests::channels);
  }

  private static Contest filter(
      int order, PlanOptions options, Function<DoubleJobs, Contender> ours) {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(order), options);
    return jobs.contest(ours.apply(jobs))
        .against(
            "sosfilt's loop", () -> DoubleLoopPeers.sosfilt(Workload.butterworth(order), jobs.u()));
  }

  private static Contest hinted(int piece, PlanOptions options) {
    return filter(8, options.withPieceLength(piece), jobs -> jobs.streamed(piece))
        .against("no hint", () -> DoubleJobs.of(Workload.filter(8), options).streamed(piece));
  }

  private static Contest fir(int taps, PlanOptions options) {
    DoubleJobs jobs = DoubleJobs.of(Workload.fir(taps), options);
    return jobs.contest(jobs.oneCall()).against("FFTW", () -> jobs.convolution(taps).fftw());
  }

  private static Contest comb(int delay, PlanOptions options) {
    DoubleJobs jobs = DoubleJobs.of(Workload.comb(delay), options);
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

  private static Contest channels(int count, PlanOptions options) {
    DoubleJobs jobs = DoubleJobs.of(Workload.filter(4), options);
    double[] u = Arrays.copyOf(jobs.u(), jobs.length() / count * count);
    double[] y = new double[u.length];
    double[] copy = new double[u.length];
    return jobs.on(u)
        .contest(Contender.of(() -> jobs.plan().applyChannels(u, y, count), DoubleNative.answer(y)))
        .against("plain loop", () -> DoubleLoopPeers.channels(Workload.butterworth(4), u, count))
        .against(
            "copy", () -> Contender.unchecked(() -> System.arraycopy(u, 0, copy, 0, u.length)));
  }
}
