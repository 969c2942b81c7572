package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.bound.Gramian;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.factor.RowSpace;
import io.ssmcascade.realization.Dynamics;
import java.util.ArrayList;
import java.util.List;

/**
 * Nested low-rank bases for chunks. To the rest of the signal a chunk matters only through a few
 * combinations of its samples, and likewise for its outputs. Each doubling of the chunk keeps the
 * leading directions of its two halves' coefficients, weighted by the opposite Gramian.
 */
final class NestedBases {
  /**
   * Chunks of up to 2^this samples are compressed. One more doubles the planning of HiPPO, for no
   * gain.
   */
  static final int MAX_LOG = 9;

  /** Bounds 1/√2 + 1/2 + 1/√8 + … = 2.414, the errors of ever shorter chunks within one. */
  private static final double INNER_TIERS = 2.5;

  /**
   * The allowed squared error is shared equally among this many of the longest chunk sizes. Shorter
   * chunks, of up to 16 samples, have no rank to spare.
   */
  private static final int LOSSY_DOUBLINGS = 5;

  private final List<ChunkBasis> bases = new ArrayList<>();
  private final int inputs;
  private final int stages;

  /** Offers only the basis of one sample. */
  NestedBases(Dynamics system, int stages) {
    this.stages = stages;
    inputs = system.inputs();
    bases.add(ChunkBasis.samples(system));
  }

  /** Adds bases for as long as they have fewer coefficients than the system has states. */
  void extend(Dynamics system, Gramian reachable, int covered, double budget, int lanes) {
    BandMatrix inWeight =
        new Gramian(system.c().transpose(), n -> system.power(n).transpose())
            .grow(covered)
            .factor();
    BandMatrix outWeight = reachable.grow(covered).factor();
    int top = Math.min(MAX_LOG, stages);
    // Half is for the input side, and half for the output side.
    double allowed = budget / leverage(top) / 2;
    double inError = 0;
    double outError = 0;
    for (int log2Chunk = 1;
        log2Chunk <= top && inWeight != null && outWeight != null;
        log2Chunk++) {
      ChunkBasis half = bases.get(log2Chunk - 1);
      // The longest chunk holds 2^(top − log2Chunk) of these, and their squared errors add up.
      double share = Math.max(0, LOSSY_DOUBLINGS - (top - log2Chunk)) / (double) LOSSY_DOUBLINGS;
      double limit = allowed * Math.sqrt(Math.scalb(share, log2Chunk - top));
      BandMatrix in = system.reach(half.in(), log2Chunk - 1, log2Chunk);
      BandMatrix out = system.observe(half.out(), log2Chunk - 1, log2Chunk);
      Basis gather = Basis.of(inWeight.times(in), Math.sqrt(2) * inError, limit, lanes);
      Basis spread =
          Basis.of(outWeight.times(out.transpose()), Math.sqrt(2) * outError, limit, lanes);
      if (Math.max(gather.vectors.columns(), spread.vectors.columns()) >= system.states()) {
        return;
      }
      inError = gather.error;
      outError = spread.error;
      bases.add(
          new ChunkBasis(
              log2Chunk,
              in.times(gather.vectors),
              spread.vectors.transpose().times(out),
              gather.vectors.transpose(),
              spread.vectors,
              inError + outError));
    }
  }

  /** Orthonormal columns, and the error that has built up with them. */
  private record Basis(BandMatrix vectors, double error) {
    static Basis of(BandMatrix weighted, double inherited, double limit, int lanes) {
      int count = weighted.columns();
      if (count <= lanes || !(limit > inherited) || !weighted.isFinite()) {
        return new Basis(BandMatrix.identity(count), inherited);
      }
      double ratio = inherited / limit;
      // Fewer coefficients than one vector holds would save nothing.
      RowSpace kept = RowSpace.of(weighted, limit * Math.sqrt(1 - ratio * ratio), lanes);
      return kept.vectors().columns() == 0
          ? new Basis(BandMatrix.identity(count).block(0, 0, count, lanes), inherited)
          : new Basis(kept.vectors(), Math.hypot(inherited, kept.error()));
    }
  }

  /** Returns the bases, of which number n has chunks of 2^n samples. */
  List<ChunkBasis> bases() {
    return bases;
  }

  /** Returns the error bound of any nesting whose largest compressed chunk is of this basis. */
  double bound(ChunkBasis largest) {
    return leverage(largest.log2Chunk()) * largest.error();
  }

  /** The first term is for samples in other chunks, the second for the nested chunks within one. */
  private double leverage(int log2Chunk) {
    double size = Math.scalb(1.0, log2Chunk);
    return Math.sqrt(inputs)
        * (Math.sqrt(size + Gramian.inverseWeights(stages + 1)) + INNER_TIERS * Math.sqrt(size));
  }

  /** Returns the map from the input coefficients of the parts of a chunk to its own. */
  BandMatrix gather(int from, int to) {
    BandMatrix map = bases.get(to).gather();
    for (int log2Chunk = to - 1; log2Chunk > from; log2Chunk--) {
      map = refine(map, bases.get(log2Chunk).gather());
    }
    return map;
  }

  /** Returns the map from the output coefficients of a chunk to those of its parts. */
  BandMatrix spread(int from, int to) {
    BandMatrix map = bases.get(to).spread().transpose();
    for (int log2Chunk = to - 1; log2Chunk > from; log2Chunk--) {
      map = refine(map, bases.get(log2Chunk).spread().transpose());
    }
    return map.transpose();
  }

  /** Returns map · diag(step, …, step). */
  private static BandMatrix refine(BandMatrix map, BandMatrix step) {
    int parts = map.columns() / step.rows();
    BandMatrix finer = new BandMatrix(map.rows(), parts * step.columns());
    for (int i = 0; i < parts; i++) {
      finer.put(
          0,
          i * step.columns(),
          map.block(0, i * step.rows(), map.rows(), step.rows()).times(step));
    }
    return finer;
  }
}
