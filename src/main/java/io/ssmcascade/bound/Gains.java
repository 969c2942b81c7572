package io.ssmcascade.bound;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.realization.Dynamics;

/** Upper bounds on a system's gains, which say how far it can amplify the errors of another. */
public final class Gains {
  private Gains() {}

  /**
   * Returns a column that bounds each output's sum of |h|, over all the lags that the analysis's
   * goal can meet.
   */
  public static BandMatrix above(Analysis analysis) {
    Dynamics system = analysis.system();
    Decay decay = new Decay(system);
    for (int n = 0; n < analysis.window().stages(); n++) {
      decay.step();
    }
    double[] gains =
        Norms.rowSums(
            system.outputFirst()
                ? system.c().times(system.b()).beside(system.d())
                : system.c().times(system.b()).plus(1, system.d()));
    double[] later = decay.coveredTails();
    double beyondWindow = analysis.errorBound(0, 0);
    return BandMatrix.of(gains.length, 1, (i, j) -> gains[i] + later[i] + beyondWindow);
  }
}
