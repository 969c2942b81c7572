package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.FloatValues;
import io.ssmcascade.testing.Model;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of path, in JVMs of their own. */
@Tag("slow")
class VectorPathTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";

  /** Plans twice, and prints the path and an output. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      StateSpace integrator = Model.of("1", "1", "1").system();
      float[] y =
          FloatValues.apply(
              FloatCascade.of(integrator, Accuracy.stages(6)), FloatValues.of(99, l -> 1));
      double[] z =
          DoubleValues.apply(
              DoubleCascade.of(integrator, Accuracy.stages(6)), DoubleValues.of(99, l -> 1));
      System.out.println("bits " + VectorPath.bits() + ", outputs " + y[98] + " " + z[98]);
    }
  }

  private static String probe(String flags) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of(flags.split(" ")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
    Process jvm = new ProcessBuilder(command).redirectErrorStream(true).start();
    String text = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, jvm.waitFor(), text);
    return text;
  }

  @ParameterizedTest
  @CsvSource({
    "-Xmx1g, add --add-modules jdk.incubator.vector",
    MODULE + " -Xint, without -Xint",
    MODULE + " -XX:TieredStopAtLevel=1, -XX:TieredStopAtLevel"
  })
  void theScalarPathWarnsOnceAndNamesTheFix(String flags, String fix) throws Exception {
    String text = probe(flags);
    assertTrue(text.contains("bits 0, outputs 64.0 64.0"), text);
    assertEquals(
        1,
        text.lines().filter(line -> line.contains("scalar path") && line.contains(fix)).count(),
        text);
  }

  @Test
  void theVectorPathIsSilentAndTakesAWidth() throws Exception {
    String text = probe(MODULE + " -Dcascade.vectorBits=128 -XX:-UseFMA");
    assertTrue(text.contains("bits 128, outputs 64.0 64.0") && !text.contains("Cascade"), text);
  }
}
