package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import java.util.List;
import java.util.stream.Stream;

/** The list of this package's tiles. */
public final class DoubleFilterTiles {
  private DoubleFilterTiles() {}

  /** Returns a handle for each tile of this package that this machine uses. */
  public static List<DoubleKernelHandle<?>> all() {
    return Stream.of(
            DoubleSectionTiles.all(),
            DoubleTransposeTiles.inUse(),
            List.<DoubleKernelHandle<?>>of(DoubleCombTiles.HANDLE, DoubleModeTiles.HANDLE))
        .flatMap(List::stream)
        .toList();
  }
}
