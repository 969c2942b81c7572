package io.ssmcascade.packing;

/**
 * A chunk's outputs as two products, which skip any blocks of zeros and may be lower than a vector.
 */
public record DoubleTwoProducts(DoublePacked expand, DoublePacked head)
    implements DoubleChunkOutputs {
  @Override
  public int rows() {
    return head.rows();
  }

  @Override
  public int carried() {
    return expand.columns();
  }

  @Override
  public int columns() {
    return head.columns();
  }

  @Override
  public long bytes() {
    return expand.bytes() + head.bytes();
  }

  /** Without an expand matrix, it adds to Y. */
  @Override
  public void multiply(int n, double[] w, int wAt, double[] x, int xAt, double[] y, int yAt) {
    if (expand.rows() > 0) {
      expand.multiply(n, w, wAt, carried(), y, yAt, rows(), false);
    }
    head.multiply(n, x, xAt, columns(), y, yAt, rows(), true);
  }

  @Override
  public void expand(int from, int to, double[] w, double[] y) {
    expand.multiplyRows(from, to, w, 0, y, 0, false);
  }

  @Override
  public boolean isChained() {
    return head.isChained();
  }

  @Override
  public void addHead(int from, int to, int top, int bottom, double[] x, double[] y) {
    if (to - from == columns()) {
      head.multiplyRows(top, bottom, x, 0, y, 0, true);
    } else {
      head.addColumns(from, to, top, x, y);
    }
  }
}
