package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleSlot;
import java.util.List;
import java.util.stream.Stream;

/** The list of tiles, for tests and for reading C2's code. */
public final class DoubleFilterTiles {
  private DoubleFilterTiles() {}

  /** Returns a slot for each tile that this machine uses. */
  public static List<DoubleSlot<?>> withAllOthers() {
    return Stream.of(
            DoubleSlot.all(),
            DoubleSectionTiles.all(),
            DoubleTurnTiles.inUse(),
            DoubleFourierTiles.inUse(),
            DoubleSpectrumTiles.all())
        .flatMap(List::stream)
        .toList();
  }
}
