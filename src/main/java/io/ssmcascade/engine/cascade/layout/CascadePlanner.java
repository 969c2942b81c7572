package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.ErrorBudget;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.bound.Window;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.plan.Request;
import io.ssmcascade.plan.Request.Kind;
import io.ssmcascade.realization.Dynamics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a system and a request into a blueprint. */
public final class CascadePlanner<O extends Operator> {
  /** Shorter signals do not repay the search for nested bases. */
  private static final int WORTH_NESTING = 4096;

  /** The Gramians of a larger band would take over a second. */
  private static final int LARGEST_NESTED_BAND = 288;

  /** Above this order a single channel fills its lanes, and its powers have better forms. */
  private static final int MOST_STATES_ACROSS = 64;

  /** Channels of up to 4 states are fastest in chunks of 16 samples. */
  private static final int LOG2_CHANNEL_CHUNK = 4;

  private final Analysis analysis;
  private final Dynamics system;
  private final Dynamics weighted;
  private final Request request;
  private final ElementType<O> element;
  private final Costs costs;

  private CascadePlanner(Analysis analysis, Request request, ElementType<O> element) {
    this.analysis = analysis;
    this.request = request;
    this.element = element;
    system = analysis.system();
    weighted = analysis.weighted();
    costs = Costs.of(element.precision(), request);
  }

  /** Refuses a forced form that the caller's Ā cannot take. */
  public static void checkForm(StateSpace model, Request request, ElementType<?> element) {
    if (request.form() == Form.DIAGONAL) {
      // Refuses a matrix that is not diagonal, even if the powers in use or another basis would be.
      element.operator(signs(model.a()), Form.DIAGONAL, 0, request.waveletOrder());
    }
  }

  /** Returns a cost that hardly any layout beats, without the search for one. */
  public static double leastCost(Analysis analysis, Request request, Precision precision) {
    Dynamics system = analysis.system();
    Costs costs = Costs.of(precision, request);
    // Nested bases can stand for many states, but never with fewer than a few vectors' worth.
    int order = Math.min(system.states(), 8 * costs.lanes());
    return order * (system.inputs() + system.outputs()) + costs.calls();
  }

  /** Plans the stages of an analysed system. */
  public static <O extends Operator> Blueprint<O> plan(
      Analysis analysis, Request request, ElementType<O> element) {
    CascadePlanner<O> planner = new CascadePlanner<>(analysis, request, element);
    NestedBases nested = planner.findBases();
    PowerOperators<O> operators = planner.offerForms(nested);
    Layout layout =
        new LayoutSearch(analysis, request, planner.costs, nested.bases(), operators).cheapest();
    return planner.build(layout, nested, operators);
  }

  private static Matrix signs(Matrix a) {
    return Matrix.banded(
        a.rows(), a.columns(), a.lower(), a.upper(), (i, j) -> Math.signum(a.get(i, j)));
  }

  private NestedBases findBases() {
    Window window = analysis.window();
    NestedBases nested = new NestedBases(weighted, window.stages());

    // A basis needs a vector's worth of coefficients, and saves little unless there are few ports.
    int fewestStates = Math.max(2 * costs.lanes(), 4 * Math.max(system.inputs(), system.outputs()));
    // A narrow band plans in linear time, which its m × m Gramians must repay.
    long ports = Math.max(system.inputs(), system.outputs());
    boolean repays =
        system.hasGramians()
            || (system.states() <= LARGEST_NESTED_BAND
                && request.goal().maxLength() >= 2L * system.states() * system.states() / ports);
    if (repays
        && window.budget().forBases() > 0
        && request.allows(Kind.CHUNKS)
        && request.goal().maxLength() >= WORTH_NESTING
        && system.states() > fewestStates) {
      int covered = Math.min(window.stages() + 1, request.goal().mostStages());
      analysis
          .reachable()
          .ifPresent(
              gramian ->
                  nested.extend(
                      weighted, gramian, covered, window.budget().forBases(), costs.lanes()));
    }
    return nested;
  }

  private PowerOperators<O> offerForms(NestedBases nested) {
    ErrorBudget budget = analysis.window().budget();
    // Projecting a chunk's samples can gather the errors of all of them in one.
    PowerOperators.Allowance allowance =
        nested.bases().size() > 1
            ? new PowerOperators.Allowance(
                budget.forPowersBesideBases(),
                Math.sqrt((1 << NestedBases.MAX_LOG) * system.outputs()))
            : new PowerOperators.Allowance(budget.forPowersAlone(), 1);
    return new PowerOperators<>(weighted, request, element, analysis.window(), allowance);
  }

  private Blueprint<O> build(Layout layout, NestedBases nested, PowerOperators<O> operators) {
    StateScan scan = layout.stateScan();
    int first = scan.log2Chunk();
    int stages = analysis.window().stages();
    List<O> powers =
        IntStream.range(first, first + scan.powers()).mapToObj(operators::get).toList();
    List<Tier> tiers = Tier.nest(system, analysis.window().weights(), nested, layout.tiers());
    Tier overhang =
        !tiers.isEmpty() && scan.isWindowed() ? Tier.overhang(system, stages, first) : null;
    double bound =
        analysis.errorBound(
            nested.bound(nested.bases().get(layout.largestBasis())),
            operators.bound(first, first + scan.stages()));
    PlanSummary summary =
        new PlanSummary(
            layout.kind(),
            stages,
            scan.isWindowed() ? analysis.lazyTail() : () -> bound,
            roundingEstimate(
                scan, tiers, operators.droppedAsRounding(first, first + scan.powers())),
            system.states(),
            maxLength(scan, overhang),
            layout.tiers().stream().map(n -> 1 << n).distinct().toList(),
            scan.period(),
            scan.memory(),
            first,
            powers,
            "");
    return new Blueprint<>(
        summary,
        scan,
        system.system(),
        analysis.map(),
        lateStates(scan),
        powers,
        tiers,
        overhang,
        layout.block(),
        layout.cost() + costs.calls(),
        forChannels(layout, nested, tiers));
  }

  /** Channels in the lanes pad nothing, so a small system is faster in shorter chunks. */
  private Blueprint.@Nullable Channels forChannels(
      Layout layout, NestedBases nested, List<Tier> tiers) {
    StateScan scan = layout.stateScan();
    if (tiers.isEmpty()
        || scan.method() != StateScan.Method.SWEEP
        || system.states() > MOST_STATES_ACROSS
        || system.inputs() + system.outputs() != 2) {
      return null;
    }
    int period = scan.log2Chunk() + scan.stages();
    boolean shorter =
        request.chunkSize().isEmpty()
            && tiers.size() == 1
            && 4 * system.states() <= 1 << LOG2_CHANNEL_CHUNK;
    int first = Math.min(scan.log2Chunk(), shorter ? LOG2_CHANNEL_CHUNK : period);
    StateScan own =
        new StateScan(scan.method(), first, period - first)
            .carriedEvery(scan.log2Chunk() + scan.swept());
    return new Blueprint.Channels(
        own,
        IntStream.range(first, first + own.powers()).mapToObj(system::power).toList(),
        first < scan.log2Chunk()
            ? Tier.nest(system, analysis.window().weights(), nested, List.of(first))
            : tiers,
        layout.block());
  }

  private LateStates lateStates(StateScan scan) {
    int period = scan.log2Chunk() + scan.stages();
    if (!(request.goal() instanceof Goal.Within goal) || period >= goal.mostStages()) {
      return LateStates.NONE;
    }
    double share = Math.max(goal.tolerance(), element.precision().ulp());
    return new LateStates(
        analysis.statesOutlast(period, 1, share),
        analysis.statesOutlast(period, 2, share) ? system.power(period) : null);
  }

  private double roundingEstimate(StateScan scan, List<Tier> tiers, double dropped) {
    int terms = tiers.stream().mapToInt(tier -> tier.head().columns()).sum();
    // Each carry repeats one power's rounding, so n of them count as n² independent terms.
    double carries = Math.scalb(1.0, scan.stages() - scan.swept()) - 1;
    return analysis.roundingEstimate(
        element.precision(), Math.max(terms, system.inputs()) + carries * carries / 4, dropped);
  }

  /** A delay too long for an array limits the signal to what the array can hold. */
  private long maxLength(StateScan scan, @Nullable Tier overhang) {
    long most = request.goal().maxLength();
    long columns = Limits.HISTORY / Math.max(1, system.states());
    if (scan.delay() > columns) {
      most = Math.min(most, (columns - 1) << scan.log2Chunk());
    }
    if (overhang != null && 1L << analysis.window().stages() > Limits.HISTORY / system.inputs()) {
      most = Math.min(most, Limits.HISTORY / system.inputs());
    }
    return most;
  }
}
