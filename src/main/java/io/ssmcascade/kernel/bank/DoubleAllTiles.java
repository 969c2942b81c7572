package io.ssmcascade.kernel.bank;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.filter.DoubleFilterTiles;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import java.util.List;
import java.util.stream.Stream;

/** The tiles of this package and of all below it, for tests and for reading C2's code. */
public final class DoubleAllTiles {
  private DoubleAllTiles() {}

  /** Returns a handle for each tile that this machine uses. */
  public static List<DoubleKernelHandle<?>> inUse() {
    return Stream.of(
            DoubleKernelHandle.all(),
            DoubleTransform.tiles(),
            DoubleFilterTiles.all(),
            DoubleLanes.tiles())
        .flatMap(List::stream)
        .toList();
  }
}
