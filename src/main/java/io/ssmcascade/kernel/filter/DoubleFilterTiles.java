package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.bank.DoubleLanes;
import io.ssmcascade.kernel.fourier.DoubleTransform;
import java.util.List;
import java.util.stream.Stream;

/** The list of tiles, for tests and for reading C2's code. */
public final class DoubleFilterTiles {
  private DoubleFilterTiles() {}

  /** Returns a handle for each tile that this machine uses. */
  public static List<DoubleKernelHandle<?>> withAllOthers() {
    return Stream.of(
            DoubleKernelHandle.all(),
            DoubleSectionTiles.all(),
            DoubleTransposeTiles.inUse(),
            List.<DoubleKernelHandle<?>>of(DoubleCombTiles.HANDLE, DoubleModeTiles.HANDLE),
            DoubleTransform.tiles(),
            DoubleLanes.tiles())
        .flatMap(List::stream)
        .toList();
  }
}
