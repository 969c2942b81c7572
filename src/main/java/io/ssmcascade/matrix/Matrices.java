package io.ssmcascade.matrix;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Contents;
import io.ssmcascade.sparse.Deferred;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.MatrixAccess;
import io.ssmcascade.sparse.Sparse;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and makes a {@link Matrix} without a copy. Nothing that passes may be written to later. */
public final class Matrices {
  private static final MatrixAccess<Matrix> ACCESS =
      MatrixAccess.to(Matrix.diagonal(new double[0]));

  private Matrices() {}

  private static Contents contents(Matrix a) {
    return ACCESS.contents().apply(a);
  }

  /** Returns the matrix of finite entries. */
  public static Matrix of(BandMatrix entries) {
    return ACCESS.matrix().apply(Contents.checked(entries, null));
  }

  /** Returns the matrix of finite entries, which keeps their further digits out of sight. */
  public static Matrix of(DdMatrix entries) {
    return ACCESS.matrix().apply(Contents.checked(entries.high(), entries.low()));
  }

  /** Returns the matrix that is stored so. */
  public static Matrix of(Deferred stored) {
    return ACCESS.matrix().apply(new Contents(stored));
  }

  /** Returns the entries, and forms them if they are deferred. */
  public static BandMatrix grid(Matrix a) {
    return contents(a).grid();
  }

  /** As {@link #grid}, with any digits beyond double. */
  public static DdMatrix extended(Matrix a) {
    return contents(a).extended();
  }

  /** Returns whether a matrix has such digits. */
  public static boolean isExtended(Matrix a) {
    return contents(a).isExtended();
  }

  /** Returns what a matrix is stored as, if that is no grid. */
  public static @Nullable Deferred deferred(Matrix a) {
    return contents(a).deferred;
  }

  /** As {@link Contents#sparse}. */
  public static Sparse sparse(Matrix a) {
    return contents(a).sparse();
  }

  /** As {@link Contents#thin}. */
  public static @Nullable Sparse thin(Matrix a) {
    return contents(a).thin();
  }

  /** As {@link Contents#fingerprint}. */
  public static double[] fingerprint(Matrix a) {
    return contents(a).fingerprint();
  }

  /** As {@link Equations#of}. */
  public static Optional<Equations> equations(Matrix state, Matrix input) {
    return Equations.of(contents(state), contents(input));
  }
}
