package consumer;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.FloatCascade;
import io.ssmcascade.VectorPath;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.util.Arrays;

/** Runs a step response in both types. Its argument is the path to expect: vector or scalar. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // The first state of LegS is a low-pass filter of gain 1.
    StateSpace system =
        Hippo.legS(64)
            .withOutput(Matrix.of(1, 64, (i, n) -> n == 0 ? 1 : 0))
            .discretize(Discretization.BILINEAR, 0.01);
    double[] u = new double[10_000];
    double[] y = new double[u.length];
    Arrays.fill(u, 1);
    DoubleCascade.of(system, Accuracy.tolerance(1e-10)).apply(u, y);
    float[] v = new float[u.length];
    float[] z = new float[u.length];
    Arrays.fill(v, 1);
    FloatCascade.of(system, Accuracy.tolerance(1e-5)).apply(v, z);

    boolean right = Math.abs(y[9999] - 1) < 2e-10 && Math.abs(z[9999] - 1) < 2e-5;
    if (!right || VectorPath.isActive() != args[0].equals("vector")) {
      throw new AssertionError(y[9999] + " and " + z[9999] + " on " + VectorPath.describe());
    }
  }
}
