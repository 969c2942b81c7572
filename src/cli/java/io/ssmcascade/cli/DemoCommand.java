package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.VectorPath;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.model.LemmaBound;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Matrix;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The paper's example, stable and then not. */
@Command(name = "demo", description = "Runs the paper's HiPPO example, which needs no file.")
final class DemoCommand implements Runnable {
  private static final int STATES = 100;
  private static final int LENGTH = 1 << 20;
  private static final long SETTLED_NANOS = 1_000_000_000L;
  private static final long PATIENCE_NANOS = 30_000_000_000L;
  private static final int BOXING_BYTES = 1 << 17;

  @Spec private CommandSpec spec;

  @Mixin private Strictness strictness = new Strictness();

  @Override
  public void run() {
    StateSpace system =
        Hippo.paper(STATES)
            .withOutput(Matrix.of(1, STATES, (i, n) -> Math.cos(n + 1)))
            .discretize(Discretization.BILINEAR, 5e-4);
    double[] u = new Random(1).doubles(LENGTH, -1, 1).toArray();
    print(
        "The paper's example: HiPPO, m = %d, step 5e-4, bilinear, %,d samples in [-1, 1]",
        STATES, LENGTH);
    print("  vector path     %s", VectorPath.describe());
    print(
        "  eigenvalues     d1 = %.15f, d100 = %.15f",
        system.a().get(0, 0), system.a().get(STATES - 1, STATES - 1));
    stable(system, u);
    unstable(system, u);
  }

  private void stable(StateSpace system, double[] u) {
    DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(1e-12), strictness.options());
    print(
        "  stages          %d for tolerance 1e-12, by %s of %s",
        plan.stages(), plan.schedule(), plan.chunkSizes());
    if (!strictness.options().isStrict()) {
      // The figures below may then be those of another method than the cascade.
      plan.describe()
          .lines()
          .filter(line -> line.startsWith("method"))
          .forEach(line -> print("  %s", line));
    }
    print(
        "  error bound     %.2e (Lemma 1 gives %.2e)",
        plan.errorBound(), LemmaBound.of(system).transfer(plan.stages()));
    double[] y = new double[LENGTH];
    double[] reference = new double[LENGTH];
    double fast = nanosPerSample(() -> plan.apply(u, y));
    double slow = nanosPerSample(() -> recurrence(system, u, reference));
    double error =
        IntStream.range(0, LENGTH).mapToDouble(l -> Math.abs(y[l] - reference[l])).max().orElse(0);
    print("  measured error  %.2e against the recurrence", error);
    print(
        "  speed           %.1f ns a sample; the recurrence on our own kernel takes %.0f, %.0fx as long",
        fast, slow, slow / fast);
  }

  private void unstable(StateSpace stable, double[] u) {
    double eigenvalue = 1.00005;
    Matrix a = Matrix.of(STATES, STATES, (i, j) -> i + j == 0 ? eigenvalue : stable.a().get(i, j));
    StateSpace system = StateSpace.of(a, stable.b(), stable.c(), stable.d());
    double[] y = new double[LENGTH];
    double[] reference = new double[LENGTH];
    DoubleCascade.of(system, Accuracy.stages(15), strictness.options()).apply(u, y);
    recurrence(system, u, reference);
    print("%nWith d1 moved to %s, the largest |y| so far:", eigenvalue);
    print("  %9s  %12s  %20s", "samples", "recurrence", "cascade, 15 stages");
    for (int n = LENGTH >> 6; n <= LENGTH; n *= 4) {
      print("  %,9d  %12.3g  %20.3g", n, largest(reference, n), largest(y, n));
    }
  }

  private static void recurrence(StateSpace system, double[] u, double[] y) {
    DoubleOperator a = DoubleOperator.of(system.a());
    DoubleOperator c = DoubleOperator.of(system.c());
    double[] b = IntStream.range(0, STATES).mapToDouble(i -> system.b().get(i, 0)).toArray();
    double[] x = new double[2 * STATES];
    Arrays.fill(y, 0);
    for (int l = 0; l < u.length; l++) {
      int next = l % 2 * STATES;
      for (int i = 0; i < STATES; i++) {
        x[next + i] = b[i] * u[l];
      }
      a.multiplyAdd(x, STATES - next, STATES, x, next, STATES, 1);
      c.multiplyAdd(x, next, STATES, y, l, 1, 1);
    }
  }

  /** Returns the best run, once no run has been clearly better for a second and three runs. */
  private static double nanosPerSample(Runnable job) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long begun = System.nanoTime();
    long improved = begun;
    long best = Long.MAX_VALUE;
    for (int calm = 0;
        (calm < 3 || System.nanoTime() - improved < SETTLED_NANOS)
            && System.nanoTime() - begun < PATIENCE_NANOS;
        calm++) {
      long bytes = threads.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      job.run();
      long nanos = System.nanoTime() - start;
      // A kernel that is still warming up allocates, however steady its scalar twin is.
      if (nanos < best - best / 20
          || threads.getCurrentThreadAllocatedBytes() - bytes > BOXING_BYTES) {
        calm = 0;
        improved = System.nanoTime();
      }
      best = Math.min(best, nanos);
    }
    return (double) best / LENGTH;
  }

  private static double largest(double[] y, int count) {
    return Arrays.stream(y, 0, count).map(Math::abs).max().orElse(0);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void print(String format, Object... values) {
    spec.commandLine().getOut().println(String.format(Locale.ROOT, format, values));
    spec.commandLine().getOut().flush();
  }
}
