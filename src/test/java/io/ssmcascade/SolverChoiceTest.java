package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.engine.DoubleSolvers;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.testing.Design;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The planner takes the method that suits a problem, and says what became of the others. */
class SolverChoiceTest {
  private static final Accuracy ACCURACY = Accuracy.tolerance(1e-5);
  private static final StateSpace BIQUAD =
      StateSpace.ofSections(new double[][] {{1, 2, 1, 1, -0.5, 0.25}});

  private static StateSpace fir(int taps) {
    return StateSpace.ofTransferFunction(new Random(1).doubles(taps).toArray(), new double[] {1});
  }

  @Test
  void singleSamplesGoToSectionsAndLongSignalsToTheCascade() {
    assertEquals("cascade", DoubleCascade.of(BIQUAD, ACCURACY).method());
    assertEquals(
        "sections",
        DoubleCascade.of(BIQUAD, ACCURACY, PlanOptions.DEFAULT.withPieceLength(1)).method());
  }

  @Test
  void shortPiecesOfManySectionsStayWithTheCascade() {
    StateSpace eight = Design.of(16, false, 0.3, Design.Band.values()[0]).system();
    assertEquals(
        "cascade",
        DoubleCascade.of(eight, ACCURACY, PlanOptions.DEFAULT.withPieceLength(32)).method());
  }

  @Test
  void aForcedSolverWinsUnlessItDeclines() {
    assertEquals(
        "partitioned",
        DoubleCascade.of(BIQUAD, ACCURACY, PlanOptions.DEFAULT.withSolver("partitioned")).method());
    assertEquals(
        "cascade",
        DoubleCascade.of(BIQUAD, ACCURACY, PlanOptions.DEFAULT.withSolver("comb")).method());
  }

  @Test
  void theExplanationHasEverySolverAndALongFilterIsNeverAnalysed() {
    DoubleCascade plan = DoubleCascade.of(fir(3000), ACCURACY);
    assertTrue(plan.describe().contains("method: taps"), plan::describe);
    assertEquals(
        DoubleSolvers.names(), plan.explain().lines().map(line -> line.split(" ")[0]).toList());
    assertTrue(plan.explain().contains("cascade declined: it needs the analysis"), plan::explain);
    assertTrue(plan.explain().contains("comb declined: "), plan::explain);
  }
}
