package io.ssmcascade.plan;

import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.util.Optional;

/** The element type of {@code double[]}. */
public final class DoubleElementType implements ElementType<DoubleOperator> {
  @Override
  public Class<?> type() {
    return Double.TYPE;
  }

  @Override
  public int bytes() {
    return Double.BYTES;
  }

  @Override
  public double largest() {
    return Double.MAX_VALUE;
  }

  @Override
  public double ulp() {
    return Math.ulp(Double.MAX_VALUE) / Math.scalb(1.0, Double.MAX_EXPONENT);
  }

  @Override
  public DoubleOperator operator(Matrix matrix, Form form, double tolerance, int waveletOrder) {
    return DoubleOperator.of(matrix, form, tolerance, waveletOrder);
  }

  @Override
  public Optional<DoubleOperator> supplied(Matrix matrix) {
    return matrix
        .operator()
        .filter(DoubleOperator.class::isInstance)
        .map(DoubleOperator.class::cast);
  }

  @Override
  public Optional<DoubleOperator> squared(DoubleOperator operator) {
    return operator.squared();
  }
}
