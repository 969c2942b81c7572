package io.ssmcascade.bound;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.realization.HiddenModes;
import io.ssmcascade.realization.Realization;
import io.ssmcascade.realization.Rebasing;
import io.ssmcascade.realization.StateMap;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The realization that a plan runs, with its window and its rounding. */
public final class Analysis {
  /** A plan must keep three digits of its gain. */
  private static final double MOST_ROUNDING = 1e-3;

  /** Hidden modes stay among the states unless they grow by more than this within the window. */
  private static final double HIDDEN_GROWTH = 0x1p20;

  private final Trial trial;
  private final Window window;
  private final Rounding rounding;

  private final @Nullable Reduction reduction;

  private Analysis(Trial trial, Window window, @Nullable Reduction reduction) {
    this.reduction = reduction;
    this.trial = trial;
    this.window = window;
    rounding = trial.rounding();
  }

  /** Analyses a system for a plan, or refuses it with the cause. */
  public static Analysis of(StateSpace model, Goal goal, AnalysisOptions analysisOptions) {
    Realization whole = Realization.of(model);
    Reduction reduction = Reduction.byProducts(whole, goal, analysisOptions).orElse(null);
    Trial trial = reduction == null ? choose(whole, goal, analysisOptions) : reduction.trial();
    if (reduction == null) {
      reduction = Reduction.byPowers(trial, goal, analysisOptions).orElse(null);
      trial = reduction == null ? trial : reduction.trial();
    }
    Window window = trial.window();
    if (window == null) {
      // Powers that cancel in a basis too large to change say nothing about growth.
      boolean unknown =
          trial.system().states() > Rebasing.MOST_STATES
              && trial.cancellation() > 1 / MOST_ROUNDING;
      throw unknown ? Refusals.rounding(trial, Precision.DOUBLE) : Refusals.noWindow(trial, goal);
    }
    for (int n = 0; n < window.stages(); n++) {
      trial.system().chain().fitting(n, analysisOptions.precision());
    }
    if (!keepsDigits(trial, analysisOptions.precision())) {
      throw Refusals.rounding(trial, analysisOptions.precision());
    }
    return new Analysis(trial, window, reduction);
  }

  /** Returns a system in a basis that is good for this many lags, whose powers may overflow. */
  public static Dynamics forLags(StateSpace model, long lags) {

    Trial trial =
        choose(Realization.of(model), new Goal.Exact(lags), AnalysisOptions.WHOLE_IN_DOUBLE);
    if (!keepsDigits(trial, Precision.DOUBLE)) {
      throw Refusals.rounding(trial, Precision.DOUBLE);
    }
    return trial.system();
  }

  /** A realization, and the way to it from the caller's states. */
  public record Basis(Dynamics system, StateMap map) {}

  /** As {@link #forLags}, without the modes that no output sees, which might grow. */
  public static Basis forSeenModes(StateSpace model, long lags) {
    BasisSearch search =
        new BasisSearch(new Goal.Exact(lags), AnalysisOptions.WHOLE_IN_DOUBLE, null);
    Realization linked = HiddenModes.withoutUnlinked(Realization.of(model));
    Trial trial = search.best(linked);
    if (trial.system().growthRate(trial.survey().stages()) > 0
        || !isSound(trial, Precision.DOUBLE)) {
      Realization minimal = HiddenModes.withoutCancelled(linked);
      trial = minimal.states() == linked.states() ? trial : search.best(minimal);
    }
    if (!keepsDigits(trial, Precision.DOUBLE)) {
      throw Refusals.rounding(trial, Precision.DOUBLE);
    }
    return new Basis(trial.system(), trial.realization().map());
  }

  /**
   * A tolerance finds its window without the hidden modes. They stay in the plan where they do no
   * harm, since the caller may want their states.
   */
  private static Trial choose(Realization whole, Goal goal, AnalysisOptions analysisOptions) {
    BasisSearch search = new BasisSearch(goal, analysisOptions, null);
    Precision precision = analysisOptions.precision();
    if (!(goal instanceof Goal.Within)) {
      Trial all = search.best(whole);
      return isSound(all, precision) ? all : withoutHidden(whole, search, all);
    }
    Trial core = withoutHidden(whole, search, null);
    Window window = core.window();
    if (window == null || core.system().states() == whole.states()) {
      return core;
    }
    Trial all = new BasisSearch(goal, analysisOptions, window).best(whole);
    int stages = all.survey().stages();
    double hiddenRate = all.system().growthRate(stages) - core.system().growthRate(stages);
    return isSound(all, precision) && Math.scalb(hiddenRate, stages) < Math.log(HIDDEN_GROWTH)
        ? all
        : core;
  }

  private static Trial withoutHidden(Realization whole, BasisSearch search, @Nullable Trial all) {
    Realization linked = HiddenModes.withoutUnlinked(whole);
    Trial trial = linked.states() == whole.states() && all != null ? all : search.best(linked);
    if (isSound(trial, search.analysisOptions().precision())) {
      return trial;
    }
    Realization minimal = HiddenModes.withoutCancelled(linked);
    return minimal.states() == linked.states() ? trial : search.best(minimal);
  }

  private static boolean isSound(Trial trial, Precision precision) {
    return trial.fits(precision) && keepsDigits(trial, precision);
  }

  /** A gain of exactly zero has no digits to lose, and one that overflows is reported as that. */
  private static boolean keepsDigits(Trial trial, Precision precision) {
    Rounding rounding = trial.rounding();
    return rounding.gain() == 0
        || (!Double.isFinite(rounding.gain()) && trial.cancellation() < 1 / MOST_ROUNDING)
        || rounding.estimate(precision, 1) <= MOST_ROUNDING * rounding.gain();
  }

  /** Returns the system that the plan runs. */
  public Dynamics system() {
    return trial.system();
  }

  /** Returns that system in double-double. */
  public Realization realization() {
    return trial.realization();
  }

  /** Returns how large inputs can make each state. */
  public double[] reach() {
    return trial.survey().reach();
  }

  /** Returns the effect on the outputs of a unit error in each state at every sample. */
  public double[] lastingSight() {
    return trial.survey().lastingSight();
  }

  /** Returns that system with the weighted ports on which the error budget is spent. */
  public Dynamics weighted() {
    return system().weighted(window.weights());
  }

  public StateMap map() {
    return trial.realization().map();
  }

  public Window window() {
    return window;
  }

  /** Returns the gain: a lower bound for a tolerance, and otherwise an estimate. */
  public double gain() {
    return window.gain() > 0 ? window.gain() : rounding.gain();
  }

  /** Returns whether a state may keep more than a share of its size, some times 2^n samples on. */
  public boolean statesOutlast(int n, int times, double share) {
    double[] reach = reach();
    double[] left = reach;
    for (int i = 0; i < times; i++) {
      left = Norms.rmsTimes(system().power(n), left);
    }
    for (int i = 0; i < reach.length; i++) {
      if (!(left[i] <= share * reach[i])) {
        return true;
      }
    }
    return false;
  }

  /** Returns the error bound, given what the nested bases and the compressed powers leave out. */
  public double errorBound(double bases, double powers) {
    return window.budget().bound(reduction == null ? 0 : reduction.error(), bases, powers);
  }

  /** As {@link Rounding#estimate} and {@link Rounding#ofDropped}, for the whole plan. */
  public double roundingEstimate(Precision precision, double chunkTerms, double dropped) {
    return rounding.estimate(precision, chunkTerms)
        + rounding.ofDropped(dropped)
        + (reduction == null ? 0 : reduction.rounding());
  }

  /** Returns the Gramian of the weighted inputs, if the system is small enough to have one. */
  public Optional<Gramian> reachable() {
    Gramian known = trial.reachable();
    if (known != null || system().states() > Dynamics.MAX_GRAMIAN) {
      return Optional.ofNullable(known);
    }
    return Optional.of(new Gramian(weighted().b(), system()::power));
  }

  /** Returns the bound on a fixed window's tail. It squares again, so a plan keeps no powers. */
  public DoubleSupplier lazyTail() {
    StateSpace model = trial.realization().model();
    int stages = window.stages();
    return () -> tail(model, stages);
  }

  /** The tail runs far past the window, so its basis must be good for as far as it looks. */
  private static double tail(StateSpace model, int stages) {
    Realization linked = HiddenModes.withoutUnlinked(Realization.of(model));
    PowerChain chain = new PowerChain(linked.a().high());
    double tail = Norms.max(Window.tailsOf(Dynamics.of(linked, chain), stages));
    Goal seen = new Goal.Exact(1L << Math.min(chain.known(), Limits.STAGES));
    BasisSearch search = new BasisSearch(seen, AnalysisOptions.WHOLE_IN_DOUBLE, null);
    if (search.accepts(Trial.of(linked, chain, seen, null))) {
      return tail;
    }
    Goal all = new Goal.Exact(1L << Math.min(stages + Window.LOOK_AHEAD, Limits.STAGES));
    return Norms.max(
        Window.tailsOf(
            new BasisSearch(all, search.analysisOptions(), null).best(linked).system(), stages));
  }
}
