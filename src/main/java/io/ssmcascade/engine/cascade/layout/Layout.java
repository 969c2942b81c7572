package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.plan.Request;
import java.util.List;

/**
 * One way to run a plan, and its cost for each sample.
 *
 * @param tiers the log of each tier's chunk size, lowest first; empty without chunks
 * @param block the samples that pass all the steps together
 */
record Layout(Request.Kind kind, StateScan stateScan, List<Integer> tiers, int block, double cost) {
  /** Returns the log of the longest chunk that has a compressed basis, or 0. */
  int largestBasis() {
    return tiers.size() > 1 ? tiers.get(tiers.size() - 2) : 0;
  }
}
