package io.ssmcascade.bench.contest;

import io.ssmcascade.DoubleBank;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.peer.DoubleNative;
import io.ssmcascade.bench.workload.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** The layer workload: one bank for us, and one call for each channel for the peers. */
record DoubleLayer(List<DoubleJobs> channels) {
  static DoubleLayer of(List<Workload> layer, PlanOptions options) {
    return new DoubleLayer(layer.stream().map(channel -> DoubleJobs.of(channel, options)).toList());
  }

  Contest contest(Contender ours) {
    DoubleJobs first = channels.get(0);
    return new Contest(
        ours,
        Contest.Work.samples((long) channels.size() * first.length()),
        DoubleJobs.agreement(first.workload()));
  }

  Contest versusPeers() {
    return contest(ours(1))
        .against("recurrence", () -> each(DoubleJobs::recurrence))
        .against("FFTW", () -> each(jobs -> jobs.convolution(jobs.length()).fftwPadded()));
  }

  Contest onTwoThreads() {
    return contest(ours(2)).against("one thread", () -> ours(1));
  }

  Contender ours(int threads) {
    DoubleBank bank = DoubleBank.of(channels.stream().map(DoubleJobs::plan).toList());
    double[][] u = channels.stream().map(DoubleJobs::u).toArray(double[][]::new);
    double[][] y = channels.stream().map(DoubleJobs::newOutput).toArray(double[][]::new);
    return Contender.of(
        () -> bank.apply(u, y, DoubleJobs.HELPER, threads),
        joined(Arrays.stream(y).map(DoubleNative::answer).toList()));
  }

  private Contender each(Function<DoubleJobs, Contender> peer) {
    List<Contender> peers = channels.stream().map(peer).toList();
    return Contender.of(
        () -> peers.forEach(one -> one.job().run()),
        joined(peers.stream().map(one -> Objects.requireNonNull(one.answer()).get()).toList()));
  }

  private static Contender.Answer joined(List<Contender.Answer> parts) {
    int each = parts.get(0).length();
    return new Contender.Answer(
        each * parts.size(), i -> parts.get(i / each).value().applyAsDouble(i % each));
  }
}
