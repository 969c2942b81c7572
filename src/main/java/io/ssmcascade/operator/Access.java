package io.ssmcascade.operator;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.MatrixAccess;
import io.ssmcascade.sparse.Deferred;
import org.jspecify.annotations.Nullable;

/** The way into a {@link Matrix} for the packages above this one. */
final class Access extends MatrixAccess {
  @Override
  public BandMatrix grid(Object matrix) {
    return ((Matrix) matrix).grid();
  }

  @Override
  public Matrix matrix(BandMatrix grid) {
    return Matrix.checked(grid, null, null);
  }

  @Override
  public Matrix matrix(DdMatrix entries) {
    return Matrix.checked(entries.high(), entries.low(), null);
  }

  @Override
  public DdMatrix extended(Object matrix) {
    return ((Matrix) matrix).contents.extended();
  }

  @Override
  public boolean isExtended(Object matrix) {
    return ((Matrix) matrix).contents.isExtended();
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
