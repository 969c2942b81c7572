package io.ssmcascade.planner;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.Footprint;
import io.ssmcascade.plan.Request;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What a solver is asked: a system, the caller's request, and a number of channels. It also keeps
 * what solvers have found out about the system, so that nothing is analysed twice. It lives only
 * while one plan is made, so an engine must not keep it.
 */
public final class Problem {
  /** A plan without a greatest length is taken to serve this many samples. */
  private static final long LIKELY_SAMPLES = 1 << 20;

  private final StateSpace system;
  private final Request request;
  private final Precision precision;
  private final int channels;
  private final Set<String> excluded;

  /** Each value is a result, or the exception that refused it. */
  private final Map<Object, Object> facts;

  /** Makes the problem of one signal. */
  public Problem(StateSpace system, Request request, Precision precision) {
    this(system, request, precision, 1, Set.of(), new HashMap<>());
  }

  private Problem(
      StateSpace system,
      Request request,
      Precision precision,
      int channels,
      Set<String> excluded,
      Map<Object, Object> facts) {
    this.system = system;
    this.request = request;
    this.precision = precision;
    this.channels = channels;
    this.excluded = excluded;
    this.facts = facts;
  }

  /** Returns the problem of another system and goal, under the same options. */
  public Problem part(StateSpace other, Goal goal) {
    return new Problem(other, request.withGoal(goal), precision);
  }

  /** Returns this problem for interleaved channels. */
  public Problem withChannels(int count) {
    return new Problem(system, request, precision, count, excluded, facts);
  }

  /** Returns this problem for the other solvers, as one that asks the planner for help needs it. */
  public Problem without(String solver) {
    Set<String> more = new HashSet<>(excluded);
    more.add(solver);
    return new Problem(system, request, precision, channels, more, facts);
  }

  boolean excludes(String solver) {
    return excluded.contains(solver);
  }

  public StateSpace system() {
    return system;
  }

  public Request request() {
    return request;
  }

  public Goal goal() {
    return request.goal();
  }

  public Precision precision() {
    return precision;
  }

  public int channels() {
    return channels;
  }

  /** Returns the samples that a call is expected to bring. */
  public long pieceLength() {
    long piece = request.pieceLength() > 0 ? request.pieceLength() : Goal.ENDLESS;
    return Math.max(1, Math.min(piece, goal().maxLength()));
  }

  /** Returns the cost of scalar work that takes so many of the slots of {@link Prices}. */
  public double slots(double count) {
    return count * Platform.lanes(precision.bytes());
  }

  /** Returns the cost of work that takes so many nanoseconds. */
  public double nanos(double count) {
    return slots(count * Prices.CURRENT.nanosecond());
  }

  /** Returns what an engine of one signal adds to a sample's cost to run channels one by one. */
  public double splittingCost() {
    return channels > 1 ? slots(2 * Prices.CURRENT.gather()) : 0;
  }

  /** Returns a fact about the system, which is found only once. A refusal is remembered too. */
  public <T> T fact(Object key, Supplier<T> finder) {
    Object known = facts.get(key);
    if (known == null) {
      try {
        known = finder.get();
      } catch (IllegalArgumentException refusal) {
        known = refusal;
      }
      facts.put(key, known);
    }
    if (known instanceof IllegalArgumentException refusal) {
      throw refusal;
    }
    @SuppressWarnings("unchecked") // Each key has one finder.
    T value = (T) known;
    return value;
  }

  /** Returns the analysis of the powers of Ā, or refuses the system with the cause. */
  public Analysis analysis() {
    return fact(
        Analysis.class,
        () -> withPowers(() -> Analysis.of(system, goal(), request.analysisOptions(precision))));
  }

  /** Makes {@link #analysis} fail at once, for a solver that knows it would take too long. */
  public void refuseAnalysis(IllegalArgumentException cause) {
    facts.putIfAbsent(Analysis.class, cause);
  }

  /** Does a job that holds the powers of Ā, or refuses it with the heap that those need. */
  public <T> T withPowers(Supplier<T> job) {
    return Heap.within(fact(Footprint.class, () -> Footprint.ofPlan(system, goal())), job);
  }

  /** Returns whether {@link #analysis} has been asked for. */
  public boolean isAnalysed() {
    return facts.containsKey(Analysis.class);
  }

  /**
   * Returns the cost that no rival may beat if the analysis is to be worth making: a guess at a
   * sample's products, and its share of the analysis. That counts twice, since the analysis may end
   * in a refusal.
   */
  double costBeforeAnalysis() {
    double m = system.states();
    long samples =
        goal().maxLength() == Goal.ENDLESS ? LIKELY_SAMPLES : Math.max(1, goal().maxLength());
    return 2 * m * (system.inputs() + system.outputs())
        + nanos(2 * Prices.ANALYSIS_NANOS * m * m * m / (double) samples);
  }
}
