package io.ssmcascade.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ssmcascade.kernel.bank.DoubleAllTiles;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * C1 compiles every tile with profiling. One that is too large for that may stay in C1's plain code
 * for good, since it then gathers no profile for C2.
 */
@Tag("slow")
class TileSizeTest {
  /** Makes C1 also compile each tile from within a loop, which takes the most registers. */
  private static final String EARLY_LOOPS =
      "-XX:Tier3BackEdgeThreshold=1 -XX:Tier0BackedgeNotifyFreqLog=0";

  /** Has C2 compile the widest tiles, which are the longest methods. The float ones are as long. */
  static final class Caller {
    private Caller() {}

    /** A band's tile has few sums, but is written out for each diagonal. */
    private static boolean isLongBand(DoubleKernelHandle<?> handle) {
      return handle.toString().contains("Band")
          && handle.shape.columns() * handle.shape.depth() >= 32;
    }

    public static void main(String[] args) {
      for (DoubleKernelHandle<?> handle : DoubleAllTiles.inUse()) {
        if ((handle.shape.vectors() * handle.shape.columns() >= 8 || isLongBand(handle))
            && handle.shape.lanes() == DoubleKernels.LANES) {
          boolean compiled = handle.warmNow(System.nanoTime() + 30_000_000_000L);
          System.out.println("\n" + handle + (compiled ? " is compiled" : " stays cold"));
        }
      }
    }
  }

  @Test
  void noTileIsTooLargeForC1OrForC2(@TempDir Path folder) throws Exception {
    assumeTrue(Platform.FMA && Platform.BITS > 0);
    List<String> lines =
        Jvm.run(
                Jvm.VECTOR_MODULE + " -Xbatch -XX:+PrintCompilation " + EARLY_LOOPS,
                Caller.class.getName(),
                folder)
            .out()
            .lines()
            .toList();
    assertTrue(lines.stream().anyMatch(line -> line.endsWith("is compiled")));
    assertEquals(
        List.of(),
        lines.stream()
            .filter(line -> line.matches(".*Code\\d/.*registers.*|.* stays cold"))
            .toList());
  }
}
