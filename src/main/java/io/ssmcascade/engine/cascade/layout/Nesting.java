package io.ssmcascade.engine.cascade.layout;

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
  static Nesting cheapest(List<ChunkBasis> bases, int states, int top, int block, Costs costs) {
    List<Nesting> upTo = new ArrayList<>(List.of(new Nesting(List.of(), 0)));
    for (int log2Chunk = 1; log2Chunk <= top && log2Chunk < bases.size(); log2Chunk++) {
      ChunkBasis basis = bases.get(log2Chunk);
      upTo.add(addTier(upTo, bases, log2Chunk, basis.inputs(), basis.outputs(), block, costs));
    }
    return addTier(upTo, bases, top, states, states, block, costs);
  }

  private static Nesting addTier(
      List<Nesting> upTo,
      List<ChunkBasis> bases,
      int log2Chunk,
      int inputs,
      int outputs,
      int block,
      Costs costs) {
    Nesting best = new Nesting(List.of(), Double.POSITIVE_INFINITY);
    for (int from = 0; from < upTo.size(); from++) {
      ChunkBasis part = bases.get(from);
      double rows = Math.scalb((double) part.outputs(), log2Chunk - from);
      double columns = Math.scalb((double) part.inputs(), log2Chunk - from);
      if (Math.max(rows * Math.max(columns, outputs), inputs * columns) > MAX_ENTRIES) {
        continue;
      }
      double cost = upTo.get(from).cost + costs.tier(part, log2Chunk, inputs, outputs, block);
      if (cost < best.cost) {
        best =
            new Nesting(
                Stream.concat(upTo.get(from).logs.stream(), Stream.of(log2Chunk)).toList(), cost);
      }
    }
    return best;
  }
}
