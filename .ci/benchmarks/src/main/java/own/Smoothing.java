package own;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleWorkspace;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.operator.Matrix;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A user's benchmark. The checks make a slower head by raising CALLS. */
@State(Scope.Thread)
public class Smoothing {
  private static final int CALLS = 25;

  @Param({"16", "64"})
  private int states;

  private final double[] u = new Random(1).doubles(1 << 13).toArray();
  private final double[] y = new double[u.length];
  private DoubleCascade plan;
  private DoubleWorkspace workspace;

  @Setup
  public void plan() {
    plan =
        DoubleCascade.of(
            Hippo.legS(states)
                .withOutput(Matrix.of(1, states, (i, n) -> Math.cos(n)))
                .discretize(Discretization.ZOH, 0.01),
            Accuracy.tolerance(1e-9));
    workspace = plan.newWorkspace();
  }

  @Benchmark
  public double apply() {
    for (int call = 0; call < CALLS; call++) {
      plan.apply(u, 0, y, 0, u.length, workspace);
    }
    return y[y.length - 1];
  }
}
