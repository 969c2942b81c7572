package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;
import java.util.ArrayList;
import java.util.List;

/** Partitioned low rank: halve the matrix, factor the two off-diagonal blocks, and repeat. */
final class DoublePartitioned extends DoubleCheckedOperator {
  /** Diagonal blocks this small stay dense. Thinner factors would not fill a tile. */
  private static final int LEAF = 64;

  private record Block(int row, int column, DoubleFactors factors) {}

  private final Block[] blocks;
  private final int rank;
  private final long bytes;
  private final double error;

  DoublePartitioned(BandMatrix matrix, double tolerance) {
    super(Form.PLR, matrix);
    int levels = 0;
    for (int size = Math.max(rows(), columns()); size > LEAF; size -= size / 2) {
      levels++;
    }
    List<Block> found = new ArrayList<>();
    error = split(matrix, 0, 0, rows(), columns(), tolerance / Math.max(levels, 1), found);
    blocks = found.toArray(new Block[0]);
    rank = found.stream().mapToInt(block -> block.factors.rank()).max().orElse(0);
    bytes = found.stream().mapToLong(block -> block.factors.bytes()).sum();
  }

  /**
   * Returns the error. The blocks of one level share no row or column, so only the largest error
   * among them counts.
   */
  private static double split(
      BandMatrix a, int row, int column, int height, int width, double share, List<Block> found) {
    if (Math.max(height, width) <= LEAF) {
      found.add(new Block(row, column, new DoubleFactors(a.block(row, column, height, width))));
      return 0;
    }
    int top = height / 2;
    int left = width / 2;
    double first = split(a, row, column, top, left, share, found);
    double above = factor(a, row, column + left, top, width - left, share, found);
    double below = factor(a, row + top, column, height - top, left, share, found);
    double second = split(a, row + top, column + left, height - top, width - left, share, found);
    return Math.max(first, second) + Math.max(above, below);
  }

  private static double factor(
      BandMatrix a, int row, int column, int height, int width, double share, List<Block> found) {
    DoubleFactors factors = new DoubleFactors(a.block(row, column, height, width), share);
    if (factors.rank() > 0) {
      found.add(new Block(row, column, factors));
    }
    return factors.error();
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    int step = Tuning.columnsInCache((rows() + (long) columns()) * Double.BYTES, bytes);
    DoubleScratch scratch = DoubleScratch.get();
    double[] work = scratch.take(rank * Math.min(n, step));
    try {
      for (int j = 0; j < n; j += step) {
        for (Block b : blocks) {
          b.factors.apply(
              Math.min(step, n - j),
              x,
              xAt + j * ldx + b.column,
              ldx,
              y,
              yAt + j * ldy + b.row,
              ldy,
              work);
        }
      }
    } finally {
      scratch.release();
    }
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public double error() {
    return error;
  }

  @Override
  public double cost() {
    double cost = 0;
    for (Block block : blocks) {
      cost += block.factors.cost();
    }
    return cost;
  }
}
