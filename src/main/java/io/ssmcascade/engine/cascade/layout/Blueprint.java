package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.plan.PlanSummary;
import io.ssmcascade.realization.StateMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the planner decided. Without tiers, the states of every sample are scanned.
 *
 * @param system the realization that runs, whose states {@code map} turns into the caller's
 * @param cost of a sample, in multiply-adds at the machine's peak
 * @param channels null if each channel is best run on its own
 */
public record Blueprint<O extends Operator>(
    PlanSummary summary,
    StateScan scan,
    StateSpace system,
    StateMap map,
    LateStates lateStates,
    List<O> powers,
    List<Tier> tiers,
    @Nullable Tier overhang,
    int block,
    double cost,
    @Nullable Channels channels) {
  /** The layout for interleaved channels in the lanes, with the same window and no larger bound. */
  public record Channels(StateScan scan, List<BandMatrix> powers, List<Tier> tiers, int block) {}
}
