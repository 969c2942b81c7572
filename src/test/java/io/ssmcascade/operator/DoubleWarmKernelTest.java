package io.ssmcascade.operator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.machine.Warmup;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The kernels once C2 has compiled them, which is other machine code than a cold test runs. */
@Tag("slow")
class DoubleWarmKernelTest {
  /** The compiler sets the pace, so a count of rounds would end sooner on a faster machine. */
  private static final long PATIENCE_NANOS = 120_000_000_000L;

  @Test
  void compiledKernelsMatchTheNaiveSumAndRepeatTheirColdBits() {
    Random random = new Random(6);
    DoubleProduct[] products = new DoubleProduct[150];
    Arrays.setAll(
        products,
        i ->
            switch (i % 6) {
              case 0 -> DoubleProduct.banded(random);
              case 1 -> DoubleProduct.diagonal(random);
              case 2 -> DoubleProduct.square(random);
              default -> DoubleProduct.dense(random);
            });
    double[][] cold =
        Arrays.stream(products).map(product -> product.run().clone()).toArray(double[][]::new);

    // Vectors are objects until C2 compiles their kernel, so a round that allocates nothing is
    // warm.
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int clean = 0;
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (clean < 30 && System.nanoTime() - deadline < 0) {
      long twins = Warmup.scalarWork();
      long start = threads.getCurrentThreadAllocatedBytes();
      for (DoubleProduct product : products) {
        product.run();
      }
      clean =
          threads.getCurrentThreadAllocatedBytes() == start && Warmup.scalarWork() == twins
              ? clean + 1
              : 0;
    }
    assertTrue(clean >= 30, "C2 did not compile every kernel");

    for (int i = 0; i < products.length; i++) {
      products[i].check();
      assertArrayEquals(cold[i], products[i].run());
    }
  }
}
