package io.ssmcascade.numerics.wavelet;

import io.ssmcascade.numerics.BandMatrix;
import java.util.ArrayList;
import java.util.List;

/**
 * The non-standard form of Beylkin, Coifman and Rokhlin. Block j is the matrix in the basis of
 * level j, without its small entries and without its coarse-to-coarse corner, which the next level
 * splits. The last block is the coarsest corner.
 */
public record NonStandardForm(List<BandMatrix> blocks, double error) {
  /** Drops at most {@code budget} in the Frobenius norm, to which the levels add orthogonally. */
  public static NonStandardForm of(BandMatrix a, List<TwoScale> levels, double budget) {
    List<BandMatrix> blocks = new ArrayList<>();
    BandMatrix corner = a;
    double error = 0;
    for (TwoScale level : levels) {
      BandMatrix q = level.transform();
      int n = q.rows();
      BandMatrix block = q.times(q.times(corner.block(0, 0, n, n)).transpose()).transpose();
      corner = block.block(0, 0, level.coarse(), level.coarse());
      block.put(0, 0, new BandMatrix(level.coarse(), level.coarse()));
      error = Math.hypot(error, dropSmall(block.data(), budget / Math.sqrt(levels.size())));
      blocks.add(block);
    }
    blocks.add(corner);
    return new NonStandardForm(blocks, error);
  }

  /** Zeroes entries a binade at a time, smallest first, and returns their norm. */
  private static double dropSmall(double[] entries, double budget) {
    if (budget == 0) {
      return 0;
    }
    int bias = 1 - Double.MIN_EXPONENT;
    double[] squares = new double[2 * bias + 2];
    for (double entry : entries) {
      double share = entry / budget;
      squares[Math.getExponent(entry) + bias] += share * share;
    }
    int kept = 0;
    double dropped = 0;
    while (kept < squares.length && dropped + squares[kept] <= 1) {
      dropped += squares[kept++];
    }
    for (int i = 0; i < entries.length; i++) {
      if (Math.getExponent(entries[i]) + bias < kept) {
        entries[i] = 0;
      }
    }
    return budget * Math.sqrt(dropped);
  }
}
