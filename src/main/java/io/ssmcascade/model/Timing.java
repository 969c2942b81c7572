package io.ssmcascade.model;

/** When a discrete system's output is read, relative to its state update. */
public enum Timing {
  /**
   * x_l = Ā x_(l−1) + B̄ u_l and y_l = C x_l + D u_l, as in the paper, S4 and S5. The impulse
   * response is CB̄ + D, CĀB̄, …, and the initial state is x_(−1).
   */
  UPDATE_FIRST,
  /**
   * x_(l+1) = Ā x_l + B̄ u_l and y_l = C x_l + D u_l, as in SciPy, MATLAB and SLICOT. The impulse
   * response is D, CB̄, CĀB̄, …, and the initial state is x_0.
   */
  OUTPUT_FIRST
}
