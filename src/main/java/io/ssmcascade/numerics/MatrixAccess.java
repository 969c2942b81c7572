package io.ssmcascade.numerics;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets the packages above {@code operator} reach the grid inside a {@code Matrix}, and wrap one,
 * without a copy and without an exported method. {@code Matrix} installs the one instance.
 */
public abstract class MatrixAccess {
  private static volatile @Nullable MatrixAccess installed;

  public static void install(MatrixAccess access) {
    installed = access;
  }

  /** Returns the instance, which exists as soon as any matrix does. */
  public static MatrixAccess get() {
    return Objects.requireNonNull(installed);
  }

  /** Returns a matrix's grid, which must not be written to. */
  public abstract BandMatrix grid(Object matrix);

  /** Returns the matrix of a finite grid, which must not be written to afterwards. */
  public abstract Object matrix(BandMatrix grid);

  /** Returns a matrix with the digits beyond double that it was built with, if any. */
  public abstract DdMatrix extended(Object matrix);

  /** Returns whether a matrix was built with such digits. */
  public abstract boolean isExtended(Object matrix);

  /** Returns the matrix of a finite grid, which keeps the further digits out of sight. */
  public abstract Object matrix(DdMatrix entries);

  /**
   * Returns what a matrix is stored as, if that is no grid. The {@code sparse} package has its
   * types.
   */
  public abstract @Nullable Object deferred(Object matrix);

  /** Returns the matrix that is stored so. */
  public abstract Object matrixOf(Object deferred);
}
