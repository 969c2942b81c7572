package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Jvm;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In a small heap, each large job works or is refused with the heap that it needs. */
@Tag("slow")
class SmallHeapTest {
  private static final Pattern REFUSAL =
      Pattern.compile(
          "(\\w+): .* needs a heap of about (\\d+) MB, and this JVM has \\d+ MB: raise -Xmx");

  /** Runs the jobs that a property names, and prints how each ended. */
  static final class Jobs {
    private Jobs() {}

    public static void main(String[] args) {
      int scale = Integer.getInteger("scale");
      Map<String, Runnable> jobs = new LinkedHashMap<>();
      jobs.put(
          "dense", () -> DoubleCascade.of(system(dense(3600 / scale)), Accuracy.tolerance(1e-6)));
      jobs.put("middling", () -> FloatCascade.of(system(dense(2400 / scale)), Accuracy.stages(12)));
      jobs.put("hold", () -> continuous(dense(3000 / scale)).discretize(Discretization.ZOH, 0.1));
      jobs.put(
          "bilinear",
          () -> continuous(dense(3000 / scale)).discretize(Discretization.BILINEAR, 0.1));
      jobs.put(
          "diagonal",
          () -> {
            int m = (1 << 20) / scale / scale;
            DoubleCascade.of(
                system(Matrix.banded(m, m, 0, 0, (i, j) -> 0.99 * i / m)),
                Accuracy.exactFor(1 << 20));
          });
      jobs.put(
          "modes",
          () -> {
            int m = (1 << 20) / scale / scale;
            DoubleCascade.of(
                system(Matrix.banded(m, m, 0, 0, (i, j) -> 0.99 * Math.cos(i))),
                Accuracy.tolerance(1e-10));
          });
      jobs.put(
          "response",
          () -> DoubleCascade.impulseResponse(system(dense(2)), (1 << 26) / scale / scale));
      jobs.put("powers", () -> dense(3000 / scale).powers(4));
      jobs.put("stream", () -> stream(26 - scale / 2 * 2));
      jobs.keySet().removeIf(name -> !name.matches(System.getProperty("jobs")));
      jobs.forEach(
          (name, job) -> {
            try {
              job.run();
              System.out.println(name + ": done");
            } catch (IllegalArgumentException refusal) {
              System.out.println(name + ": " + refusal.getMessage());
            }
          });
    }

    private static Matrix dense(int m) {
      return Matrix.of(m, m, (i, j) -> (i == j ? 0.5 : 0) + Math.sin(i * (j + 1.0)) / (4 * m));
    }

    private static StateSpace system(Matrix a) {
      return StateSpace.of(
          a,
          Matrix.of(a.rows(), 1, (i, j) -> 1),
          Matrix.of(1, a.rows(), (i, j) -> 1),
          Matrix.of(1, 1, (i, j) -> 0));
    }

    private static ContinuousSystem continuous(Matrix a) {
      StateSpace ports = system(a);
      return ContinuousSystem.of(a, ports.b(), ports.c(), ports.d());
    }

    /** An integrator of ones counts its samples, so each output shows that nothing was lost. */
    private static void stream(int stages) {
      DoubleStream stream =
          DoubleCascade.of(system(Matrix.of(1, 1, (i, j) -> 1)), Accuracy.stages(stages))
              .newStream();
      double[] u = DoubleValues.of(100_000, l -> 1);
      double[] y = new double[u.length];
      long taken = 0;
      try {
        for (; taken < 1L << stages; taken += u.length) {
          y[0] = -1;
          stream.process(u, y);
        }
      } catch (IllegalArgumentException refusal) {
        if (y[0] != -1 || stream.position() != taken || stream.state()[0] != taken) {
          throw new AssertionError("the refused stream has changed", refusal);
        }
        throw refusal;
      }
    }
  }

  @TempDir Path folder;

  private List<String> run(String flags, int scale, String jobs) throws Exception {
    return Jvm.run(
            Jvm.VECTOR_MODULE + " " + flags + " -Dscale=" + scale + " -Djobs=" + jobs,
            Jobs.class.getName(),
            folder)
        .out()
        .lines()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseG1GC", "-XX:+UseSerialGC"})
  void aJobThatDoesNotFitIsRefusedByName(String collector) throws Exception {
    List<String> lines = run("-Xmx256m " + collector, 1, "(?!modes).*");
    assertEquals(8, lines.size());
    lines.forEach(line -> assertTrue(REFUSAL.matcher(line).matches(), line));
  }

  @Test
  void aJobThatSurelyDoesNotFitNeverFillsTheHeap() throws Exception {
    run("-Xmx256m -XX:+ExitOnOutOfMemoryError", 1, "dense|hold|response")
        .forEach(line -> assertTrue(REFUSAL.matcher(line).matches(), line));
  }

  @Test
  void manyModesKeepTheirStagesWhereThereIsNoRoomToFindTheirTaps() throws Exception {
    assertEquals(List.of("modes: done"), run("-Xmx128m", 4, "modes"));
  }

  @Test
  void theHeapThatARefusalNamesIsEnough() throws Exception {
    for (String line : run("-Xmx24m", 4, "dense|hold|diagonal|response|stream")) {
      Matcher refusal = REFUSAL.matcher(line);
      assertTrue(refusal.matches(), line);
      assertEquals(
          List.of(refusal.group(1) + ": done"),
          run("-Xmx" + refusal.group(2) + "m", 4, refusal.group(1)),
          line);
    }
  }
}
