package io.ssmcascade.plan;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.realize.StateMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the planner decided. Without tiers, the states of every sample are scanned.
 *
 * @param system the realization that runs, whose states {@code map} turns into the caller's
 */
public record Blueprint<O extends Operator>(
    Outline outline,
    StateSpace system,
    StateMap map,
    LateStates lateStates,
    List<O> powers,
    List<Tier> tiers,
    @Nullable Tier overhang,
    int block) {}
