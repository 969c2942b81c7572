package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.util.Optional;

/** The element type of {@code double[]}. */
public final class DoubleElementType implements ElementType<DoubleOperator> {
  @Override
  public Precision precision() {
    return Precision.of(Double.TYPE);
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
