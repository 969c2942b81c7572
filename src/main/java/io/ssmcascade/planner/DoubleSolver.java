package io.ssmcascade.planner;

/** One method of running a system. It has no state, and one instance serves all plans. */
public interface DoubleSolver {
  /** Returns the name by which plans report it, and by which a test can force it. */
  String name();

  /**
   * Declines a problem or prices it. This must be quick: anything costly belongs in an {@link
   * DoubleOffer.Estimate}, which the planner follows only while it is the cheapest offer.
   *
   * @param planner solves any smaller problems
   */
  DoubleOffer offer(Problem problem, DoublePlanner planner);
}
