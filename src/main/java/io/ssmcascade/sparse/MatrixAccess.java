package io.ssmcascade.sparse;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The way into the exported matrix type and back, with no copy and no exported method. That type
 * lies above this package, and installs the one instance as it is initialized.
 */
public record MatrixAccess<M>(Function<M, Contents> contents, Function<Contents, M> matrix) {
  private static volatile @Nullable MatrixAccess<?> installed;

  public static void install(MatrixAccess<?> access) {
    installed = access;
  }

  /** Returns the instance, given any matrix as proof that it has been installed. */
  @SuppressWarnings("unchecked") // There is only one matrix type.
  public static <M> MatrixAccess<M> to(M any) {
    Objects.requireNonNull(any);
    return (MatrixAccess<M>) Objects.requireNonNull(installed);
  }
}
