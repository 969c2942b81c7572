package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.FloatValues;
import io.ssmcascade.testing.Jvm;
import io.ssmcascade.testing.Model;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of path, in JVMs of their own. */
@Tag("slow")
class VectorPathTest {
  @TempDir Path folder;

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

  private Jvm probe(String flags) throws IOException, InterruptedException {
    return Jvm.run(flags, Probe.class.getName(), folder);
  }

  @ParameterizedTest
  @CsvSource({
    Jvm.VECTOR_MODULE + " --limit-modules=jdk.incubator.vector, lacks jdk.management",
    "-Xmx1g, add --add-modules jdk.incubator.vector",
    Jvm.VECTOR_MODULE + " -Xint, without -Xint",
    Jvm.VECTOR_MODULE + " -XX:TieredStopAtLevel=1, -XX:TieredStopAtLevel"
  })
  void theScalarPathWarnsOnceAndNamesTheFix(String flags, String fix) throws Exception {
    Jvm jvm = probe(flags);
    assertEquals("bits 0, outputs 64.0 64.0", jvm.out().strip());
    assertEquals(
        1,
        jvm.err()
            .lines()
            .filter(line -> line.contains("scalar path") && line.contains(fix))
            .count(),
        jvm.err());
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_23)
  void aSecurityManagerLeavesTheVectorPathOn() throws Exception {
    Jvm jvm = probe(Jvm.VECTOR_MODULE + " -Djava.security.manager");
    assertTrue(jvm.out().strip().matches("bits [1-9]\\d+, outputs 64.0 64.0"), jvm.out());
    assertFalse(jvm.err().contains("Cascade"), jvm.err());
  }

  @Test
  void theVectorPathIsSilentAndTakesAWidth() throws Exception {
    Jvm jvm = probe(Jvm.VECTOR_MODULE + " -Dcascade.vectorBits=128 -XX:-UseFMA");
    assertEquals("bits 128, outputs 64.0 64.0", jvm.out().strip());
    assertFalse(jvm.err().contains("Cascade"), jvm.err());
  }
}
