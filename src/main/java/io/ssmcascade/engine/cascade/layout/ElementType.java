package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.operator.Operator;
import java.util.Optional;

/** What the planner needs to know of an element type, whose operators are of type O. */
public interface ElementType<O extends Operator> {
  Precision precision();

  O operator(Matrix matrix, Form form, double tolerance, int waveletOrder);

  /** Returns the caller's own operator behind a matrix, if it is of this type. */
  Optional<O> supplied(Matrix matrix);

  Optional<O> squared(O operator);
}
