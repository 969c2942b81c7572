package io.ssmcascade.bench.contest;

import io.ssmcascade.PlanOptions;
import io.ssmcascade.Schedule;
import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.peer.DoubleRecurrence;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.operator.Form;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The whole job, on each workload. */
final class DoubleJobContests {
  private static final boolean WIDE = Double.BYTES == 8;

  /** Twice the window, so that the FFT gets the taps that its tolerance needs. */
  private static final int PAPER_TAPS = 1 << 17;

  private DoubleJobContests() {}

  static void addTo(Shelf shelf) {
    if (OwnModel.isGiven()) {
      shelf.add(
          "model",
          "own",
          () -> {
            DoubleJobs jobs = DoubleJobs.of(OwnModel.workload());
            return jobs.contest(jobs.oneCall());
          });
    }
    shelf.plans("job", "paper", DoubleJobContests::paper);
    shelf.plans(
        "job", "states", options -> versusRecurrence(DoubleJobs.of(Workload.states(), options)));
    shelf.plans(
        "job",
        "structure",
        options -> {
          DoubleJobs jobs = DoubleJobs.of(Workload.structure(), options);
          return withSlicot(versusRecurrence(jobs), jobs)
              .against("FFTW", () -> jobs.convolution(jobs.length()).fftw());
        });
    shelf.plans("job", "layer", options -> DoubleLayer.of(Workload.layer(), options).versusPeers());
    shelf.plans(
        "job", "modal", options -> DoubleLayer.of(Workload.modalLayer(), options).versusPeers());
    if (Workload.dataFolder().isPresent()) {
      shelf.plans("job", "build", options -> versusFft(Workload.real("build", 0.02), options));
      shelf.plans("job", "iss", options -> versusFft(Workload.real("iss", 0.01), options));
      shelf.plans(
          "job", "heat-cont", options -> versusFft(Workload.real("heat-cont", 0.01), options));
    }
    shelf.plans("job", "heat", options -> versusFft(Workload.heat(), options));
    shelf.sizedPlans(
        "modes",
        new Shelf.Sizes("states", 2, 2048, 48, 120, 350),
        (m, options) -> versusFft(Workload.modes(m), options));
    shelf.sizedPlans(
        "stream", new Shelf.Sizes("samples", 1, 1 << 20, 1, 64, 4096), DoubleJobContests::stream);
    shelf.sizedPlans(
        "live", new Shelf.Sizes("samples", 1, 1 << 16, 64, 256), DoubleJobContests::live);
    shelf.add(
        "threads",
        "paper",
        () -> {
          DoubleJobs jobs = DoubleJobs.of(Workload.paper());
          return jobs.contest(jobs.onTwoThreads()).against("one thread", jobs::oneCall);
        });
    shelf.add(
        "threads",
        "layer",
        () -> DoubleLayer.of(Workload.layer(), PlanOptions.DEFAULT).onTwoThreads());
    shelf.add("signal", "impulse", DoubleJobContests::impulse);
    shelf.add("signal", "tenfold", DoubleJobContests::tenfold);
    shelf.plans("planning", "paper", DoubleJobContests::planning);
    shelf.add("choice", "paper", () -> choice(Workload.paper()));
    shelf.add("choice", "states", () -> choice(Workload.states()));
    shelf.add("choice", "structure", () -> choice(Workload.structure()));

    shelf.add(
        "choice",
        "layer",
        () -> {
          DoubleLayer layer = DoubleLayer.of(Workload.layer(), PlanOptions.DEFAULT);
          return versusForced(
              layer.contest(layer.ours(1)),
              64,
              options -> DoubleLayer.of(Workload.layer(), options).ours(1));
        });
  }

  private static Contest versusRecurrence(DoubleJobs jobs) {
    return jobs.contest(jobs.oneCall()).against("recurrence", jobs::recurrence);
  }

  private static Contest versusFft(Workload workload, PlanOptions options) {
    DoubleJobs jobs = DoubleJobs.of(workload, options);
    return jobs.contest(jobs.oneCall())
        .against("FFTW", () -> jobs.convolution(jobs.length()).fftw());
  }

  private static Contest withSlicot(Contest contest, DoubleJobs jobs) {
    return WIDE
        ? contest.against("SLICOT", () -> DoubleRecurrence.slicot(jobs.plan().system(), jobs.u()))
        : contest;
  }

  private static Contest paper(PlanOptions options) {
    DoubleJobs jobs = DoubleJobs.of(Workload.paper(), options);
    Contest contest =
        withSlicot(versusRecurrence(jobs), jobs)
            .against("FFTW", () -> jobs.convolution(PAPER_TAPS).fftw())
            .against("JTransforms", () -> jobs.convolution(PAPER_TAPS).jtransforms());
    return WIDE ? contest : contest.against("our double", Catalog::paperInFullPrecision);
  }

  private static Contest stream(int piece, PlanOptions options) {
    // Short pieces are slow, so they get a shorter signal, which still outlasts the window.
    DoubleJobs jobs =
        DoubleJobs.of(Workload.paper().withLength(piece < 64 ? 1 << 18 : 1 << 20), options);
    Contest contest = jobs.contest(jobs.streamed(piece)).against("one call", jobs::oneCall);
    return piece > 64 ? contest : contest.against("recurrence", jobs::recurrence);
  }

  private static Contest live(int piece, PlanOptions options) {
    Workload paper = Workload.paper().withLength(1 << 19);
    DoubleJobs jobs = DoubleJobs.of(paper, options.withPieceLength(piece));
    return jobs.contest(jobs.streamed(piece))
        .against("partitioned FFTW", () -> jobs.convolution(PAPER_TAPS).partitioned(piece))
        .against("no hint", () -> DoubleJobs.of(paper, options).streamed(piece));
  }

  private static Contest impulse() {
    DoubleJobs jobs = DoubleJobs.of(Workload.paper());
    double[] impulse = new double[jobs.length()];
    impulse[0] = 1;
    return jobs.contest(jobs.on(impulse).oneCall())
        .against("noise", () -> Contender.unchecked(jobs.oneCall().job()));
  }

  private static Contest tenfold() {
    DoubleJobs jobs = DoubleJobs.of(Workload.paper());
    DoubleJobs longer = jobs.on(DoubleNoise.of(10 * jobs.length()));
    Runnable once = jobs.oneCall().job();
    return longer
        .contest(longer.oneCall())
        .against(
            "the usual length, ten times",
            () -> Contender.unchecked(() -> IntStream.range(0, 10).forEach(i -> once.run())));
  }

  private static Contest planning(PlanOptions options) {
    DoubleJobs jobs = DoubleJobs.of(Workload.paper(), options);
    return new Contest(jobs.planning(), Contest.Work.samples(0), 0)
        .against("recurrence, 20,000 samples", () -> jobs.on(DoubleNoise.of(20_000)).recurrence());
  }

  private static Contest choice(Workload workload) {
    DoubleJobs jobs = DoubleJobs.of(workload);
    List<Integer> sizes = jobs.plan().chunkSizes();
    return versusForced(
        jobs.contest(jobs.oneCall()),
        sizes.isEmpty() ? 4 : sizes.get(sizes.size() - 1),
        options -> DoubleJobs.of(workload, options).oneCall());
  }

  /**
   * Forces the sweep, two forms, and the chunk sizes round this one. The passes cost S/2 sweeps.
   */
  private static Contest versusForced(
      Contest ours, int chunk, Function<PlanOptions, Contender> forced) {
    Map<String, PlanOptions> choices = new LinkedHashMap<>();
    for (int size = Math.max(1, chunk / 4); size <= Math.min(4096, 4 * chunk); size *= 2) {
      choices.put("chunks of " + size, PlanOptions.DEFAULT.withChunkSize(size));
    }
    choices.put("sweep", PlanOptions.DEFAULT.withSchedule(Schedule.SWEEP));
    choices.put("dense", PlanOptions.DEFAULT.withForm(Form.DENSE));
    choices.put("plr", PlanOptions.DEFAULT.withForm(Form.PLR));
    Contest contest = ours;
    for (Map.Entry<String, PlanOptions> choice : choices.entrySet()) {
      contest = contest.against(choice.getKey(), () -> forced.apply(choice.getValue()));
    }
    return contest;
  }
}
