package io.ssmcascade.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ssmcascade.kernel.bank.DoubleAllTiles;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.testing.DoubleValues;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Tiles are called directly here, so it does not matter what other tests have warmed. */
class DoubleTwinKernelTest {
  @Test
  void everyTileGivesTheBitsOfItsTwin() {
    assumeTrue(Platform.BITS > 0);
    Random random = new Random(20);
    double[] in = DoubleValues.noise(DoubleKernels.IDLE.length, random);
    double[] before = DoubleValues.noise(in.length, random);
    DoubleAllTiles.inUse().forEach(handle -> compare(handle, in, before));
  }

  private static <T> void compare(DoubleKernelHandle<T> handle, double[] in, double[] before) {
    assertNotSame(handle.twin(), handle.tile());
    double[] scalar = before.clone();
    double[] vector = before.clone();
    for (int size = 0; size <= 24; size++) {
      handle.exercise(handle.twin(), size, in, scalar);
      handle.exercise(handle.tile(), size, in, vector);
      assertArrayEquals(scalar, vector, handle + ", size " + size);
    }
    assertFalse(Arrays.equals(before, vector), handle::toString);
  }
}
