package io.ssmcascade.testing;

import java.util.Arrays;
import java.util.Random;

/** Sizes that crowd round the edges of lanes, tiles, panels and blocks. */
public final class Sizes {
  private static final int[] EDGES = {
    1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 2048
  };

  private Sizes() {}

  /** Returns a size from 1 to {@code most}. */
  public static int upTo(int most, Random random) {
    int count = (int) Arrays.stream(EDGES).filter(edge -> edge <= most).count();
    int size =
        random.nextInt(3) == 0
            ? random.nextInt(most) + 1
            : EDGES[random.nextInt(count)] + random.nextInt(-1, 2);
    return Math.max(1, Math.min(most, size));
  }
}
