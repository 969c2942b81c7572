package io.ssmcascade.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A choice of tiers, as the log of each one's chunk size, and its cost. */
record Nesting(List<Integer> logs, double cost) {
  /** Most entries of one of a tier's matrices. */
  private static final long MAX_ENTRIES = 1 << 24;

  /**
   * Returns the cheapest tiers up to chunks of 2^top samples; its cost is infinite if none fits.
   */
  static Nesting cheapest(List<Scale> scales, int states, int top, int block, Costs costs) {
    List<Nesting> upTo = new ArrayList<>(List.of(new Nesting(List.of(), 0)));
    for (int log = 1; log <= top && log < scales.size(); log++) {
      Scale scale = scales.get(log);
      upTo.add(addTier(upTo, scales, log, scale.inputs(), scale.outputs(), block, costs));
    }
    return addTier(upTo, scales, top, states, states, block, costs);
  }

  private static Nesting addTier(
      List<Nesting> upTo,
      List<Scale> scales,
      int log,
      int inputs,
      int outputs,
      int block,
      Costs costs) {
    Nesting best = new Nesting(List.of(), Double.POSITIVE_INFINITY);
    for (int from = 0; from < upTo.size(); from++) {
      Scale part = scales.get(from);
      double rows = Math.scalb((double) part.outputs(), log - from);
      double columns = Math.scalb((double) part.inputs(), log - from);
      if (Math.max(rows * Math.max(columns, outputs), inputs * columns) > MAX_ENTRIES) {
        continue;
      }
      double cost = upTo.get(from).cost + costs.tier(part, log, inputs, outputs, block);
      if (cost < best.cost) {
        best =
            new Nesting(Stream.concat(upTo.get(from).logs.stream(), Stream.of(log)).toList(), cost);
      }
    }
    return best;
  }
}
