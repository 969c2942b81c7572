package io.ssmcascade.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * C1 compiles every tile with profiling. One that is too large for that may stay in C1's plain code
 * for good, since it then gathers no profile for C2.
 */
@Tag("slow")
class TileSizeTest {
  /** Calls each tile until C1 takes it. The float twins are as large. */
  static final class Caller {
    private Caller() {}

    public static void main(String[] args) throws Exception {
      Path folder = Path.of(DoubleTiles.class.getResource("DoubleTiles.class").toURI()).getParent();
      for (String file :
          folder.toFile().list((parent, name) -> name.matches("Double.*Tile\\d+x.*"))) {
        Class<?> type = Class.forName("io.ssmcascade.kernel." + file.replace(".class", ""));
        Object tile = type.getDeclaredConstructor().newInstance();
        var multiply =
            Stream.of(type.getMethods())
                .filter(method -> method.getName().equals("multiply"))
                .findFirst()
                .orElseThrow();
        // The first calls do some work, which loads the classes that C1 will inline.
        for (int call = 0; call < 200; call++) {
          int size = call >= 2 ? 0 : file.contains("Diagonal") ? DoubleKernels.LANES : 2;
          Map<Class<?>, Object> values =
              Map.of(
                  int.class,
                  size,
                  boolean.class,
                  call == 0,
                  int[].class,
                  new int[] {0, 0, 1, 1},
                  double[].class,
                  DoubleKernels.SINK);
          multiply.invoke(tile, Stream.of(multiply.getParameterTypes()).map(values::get).toArray());
        }
      }
    }
  }

  @Test
  void noTileIsTooLargeForC1(@TempDir Path folder) throws Exception {
    assumeTrue(Platform.FMA && Platform.BITS > 0);
    String flags =
        Jvm.VECTOR_MODULE + " -Xbatch -XX:Tier3InvocationThreshold=100 -XX:+PrintCompilation";
    List<String> lines =
        Jvm.run(flags, Caller.class.getName(), folder)
            .out()
            .lines()
            .filter(line -> line.matches(".*Tile\\d+x.*::multiply.*"))
            .toList();
    assertTrue(lines.stream().anyMatch(line -> line.contains("DoubleTile4x6::")), lines.toString());
    assertEquals(List.of(), lines.stream().filter(line -> line.contains("registers")).toList());
  }
}
