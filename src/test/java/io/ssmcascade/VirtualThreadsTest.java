package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.testing.DoubleValues;
import java.util.Collections;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** Virtual threads share their scratch arrays. */
@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadsTest {
  @Test
  void manyVirtualThreadsGiveTheSameBitsFromAFewArrays() throws Exception {
    DoubleCascade plan =
        DoubleCascade.of(
            Hippo.legS(32)
                .withOutput(Matrix.of(1, 32, (i, j) -> 1))
                .discretize(Discretization.ZOH, 0.01),
            Accuracy.tolerance(1e-9));
    double[] u = new Random(1).doubles(20_000).toArray();
    double[] expected = DoubleValues.apply(plan, u);
    Callable<double[]> job =
        () -> {
          assertArrayEquals(expected, DoubleValues.apply(plan, u));
          DoubleScratch scratch = DoubleScratch.get();
          double[] lent = scratch.take(1);
          scratch.release();
          return lent;
        };
    var threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    Set<double[]> arrays = new HashSet<>();
    int count = 40 * Runtime.getRuntime().availableProcessors();
    for (Future<double[]> result : threads.invokeAll(Collections.nCopies(count, job))) {
      arrays.add(result.get());
    }
    threads.shutdown();
    assertTrue(arrays.size() <= count / 4, arrays.size() + " arrays");
  }
}
