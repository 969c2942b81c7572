package io.ssmcascade.plan;

import io.ssmcascade.operator.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the planner decided. Without tiers, the states of every sample are scanned. */
public record Blueprint<O extends Operator>(
    Outline outline, List<O> powers, List<Tier> tiers, @Nullable Tier overhang, int block) {}
