package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.filter.DoubleModeTiles;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.SampleStep;
import java.util.Arrays;

/** One signal through a {@link ModalForm}. */
final class ModalState implements SampleStep {
  private final ModalForm form;
  private final double[] x;
  private final double[] port = new double[DoubleKernels.LANES];

  ModalState(ModalForm form) {
    this.form = form;
    x = new double[form.coefficients().length / DoubleModeTiles.ROWS * 2];
  }

  void clear() {
    Arrays.fill(x, 0);
  }

  void copyFrom(ModalState other) {
    System.arraycopy(other.x, 0, x, 0, x.length);
  }

  BandMatrix column() {
    return BandMatrix.of(form.places().length, 1, (i, j) -> x[form.places()[i]]);
  }

  /** Takes the sample of this number, and returns its output. */
  @Override
  public double step(long sample, double u) {
    if (DoubleSubnormals.due(sample, 1)) {
      DoubleSubnormals.flush(x);
    }
    port[0] = u;
    return DoubleModeTiles.step(form.coefficients(), x, port) + form.direct() * u;
  }
}
