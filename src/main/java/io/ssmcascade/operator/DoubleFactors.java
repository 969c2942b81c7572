package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.factor.LowRank;
import io.ssmcascade.packing.DoublePacked;
import org.jspecify.annotations.Nullable;

/** A block applied as two thin factors, or whole where its rank is too high for that to pay. */
final class DoubleFactors {
  private final DoublePacked left;
  private final @Nullable DoublePacked right;
  private final int rank;
  private final double error;

  /** Keeps a block whole. */
  DoubleFactors(BandMatrix block) {
    left = new DoublePacked(block);
    right = null;
    rank = 0;
    error = 0;
  }

  DoubleFactors(BandMatrix block, double tolerance) {
    long rows = block.rows();
    long breakEven = rows * block.columns() / Math.max(1, rows + block.columns());
    LowRank factors = LowRank.of(block, tolerance, tolerance > 0 ? (int) breakEven : 0);
    left = new DoublePacked(factors == null ? block : factors.left());
    right = factors == null ? null : new DoublePacked(factors.right());
    rank = factors == null ? Math.min(block.rows(), block.columns()) : factors.rank();
    error = factors == null ? 0 : factors.error();
  }

  /** Y += A·X, with {@code work} of rank × n. */
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy, double[] work) {
    if (right == null) {
      left.multiply(n, x, xAt, ldx, y, yAt, ldy, true);
    } else {
      right.multiply(n, x, xAt, ldx, work, 0, rank, false);
      left.multiply(n, work, 0, rank, y, yAt, ldy, true);
    }
  }

  int rank() {
    return rank;
  }

  double error() {
    return error;
  }

  long bytes() {
    return left.bytes() + (right == null ? 0 : right.bytes());
  }

  double cost() {
    return left.cost() + (right == null ? 0 : right.cost());
  }
}
