package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.wavelet.NonStandardForm;
import io.ssmcascade.numerics.wavelet.TwoScale;
import io.ssmcascade.numerics.wavelet.Wavelets;
import io.ssmcascade.packing.DoublePacked;
import java.util.List;

/**
 * The non-standard form. Each level transforms its input, applies its sparse block, adds what the
 * coarser levels make of the coarse part, and transforms back. All three are block-sparse products.
 */
final class DoubleWavelet extends DoubleCheckedOperator {
  private record Level(DoublePacked forward, DoublePacked block, DoublePacked back) {}

  private final Level[] levels;
  private final DoublePacked coarsest;
  private final double error;
  private final long bytes;
  private final double cost;

  /** Values of scratch for one column: each level's coefficients, before and after its block. */
  private final int work;

  DoubleWavelet(Form form, BandMatrix matrix, double tolerance, int order) {
    super(form, matrix);
    List<TwoScale> scales = Wavelets.levels(form == Form.WAVELET, rows(), order);
    NonStandardForm sparse = NonStandardForm.of(matrix, scales, tolerance);
    error = sparse.error();
    levels = new Level[scales.size()];
    coarsest = new DoublePacked(sparse.blocks().get(levels.length));
    long size = coarsest.bytes();
    double time = coarsest.cost();
    int values = 0;
    for (int i = 0; i < levels.length; i++) {
      BandMatrix q = scales.get(i).transform();
      Level level =
          new Level(
              new DoublePacked(q),
              new DoublePacked(sparse.blocks().get(i)),
              new DoublePacked(q.transpose()));
      levels[i] = level;
      size += level.forward.bytes() + level.block.bytes() + level.back.bytes();
      time += level.forward.cost() + level.block.cost() + level.back.cost();
      values += 2 * q.rows();
    }
    bytes = size;
    cost = time;
    work = values;
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    int step = Tuning.columnsInCache((long) work * Double.BYTES, bytes);
    DoubleScratch scratch = DoubleScratch.get();
    double[] w = scratch.take(work * Math.min(n, step));
    try {
      for (int j = 0; j < n; j += step) {
        descend(0, Math.min(step, n - j), x, xAt + j * ldx, ldx, y, yAt + j * ldy, ldy, w, 0);
      }
    } finally {
      scratch.release();
    }
  }

  private void descend(
      int i,
      int n,
      double[] x,
      int xAt,
      int ldx,
      double[] y,
      int yAt,
      int ldy,
      double[] w,
      int in) {
    if (i == levels.length) {
      coarsest.multiply(n, x, xAt, ldx, y, yAt, ldy, true);
      return;
    }
    Level level = levels[i];
    int size = level.block.rows();
    int out = in + size * n;
    level.forward.multiply(n, x, xAt, ldx, w, in, size, false);
    level.block.multiply(n, w, in, size, w, out, size, false);
    descend(i + 1, n, w, in, size, w, out, size, w, out + size * n);
    level.back.multiply(n, w, out, size, y, yAt, ldy, true);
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
    return cost;
  }
}
