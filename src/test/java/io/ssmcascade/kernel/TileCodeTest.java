package io.ssmcascade.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Shape;
import org.junit.jupiter.api.Test;

class TileCodeTest {
  /** Its code would leave out the last column's terms. */
  @Test
  void aTileForChunksThatIsWiderThanItsCodeIsRefused() {
    assumeTrue(Platform.BITS > 0);
    int lanes = DoubleKernels.LANES;
    Shape wide = new Shape(4, 5, lanes, 4 * lanes, 0, 4 * lanes);
    ExceptionInInitializerError refusal =
        assertThrows(
            ExceptionInInitializerError.class,
            () -> TileCode.tile(TileCode.class, "DoubleToeplitzCode4", wide));
    assertEquals("this tile is unrolled for 1 to 4, not 5", refusal.getCause().getMessage());
  }
}
