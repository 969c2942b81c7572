package io.ssmcascade.operator;

import io.ssmcascade.numerics.Extended;
import io.ssmcascade.numerics.Grid;
import io.ssmcascade.numerics.GridAccess;
import io.ssmcascade.sparse.Deferred;
import org.jspecify.annotations.Nullable;

/** The way into a {@link Matrix} for the packages above this one. */
final class Access extends GridAccess {
  @Override
  public Grid grid(Object matrix) {
    return ((Matrix) matrix).grid();
  }

  @Override
  public Matrix matrix(Grid grid) {
    return Matrix.checked(grid, null, null);
  }

  @Override
  public Matrix matrix(Extended entries) {
    return Matrix.checked(entries.high(), entries.low(), null);
  }

  @Override
  public Extended extended(Object matrix) {
    return ((Matrix) matrix).contents.extended();
  }

  @Override
  public boolean isExtended(Object matrix) {
    return ((Matrix) matrix).contents.low != null;
  }

  @Override
  public @Nullable Object deferred(Object matrix) {
    return ((Matrix) matrix).contents.deferred;
  }

  @Override
  public Matrix matrixOf(Object deferred) {
    return Matrix.of((Deferred) deferred);
  }
}
