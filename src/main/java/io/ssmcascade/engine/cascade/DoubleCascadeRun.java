package io.ssmcascade.engine.cascade;

import io.ssmcascade.stream.DoubleRun;

/** A run of the cascade, which can keep what its window lets go for the sake of its state. */
abstract class DoubleCascadeRun extends DoubleRun {
  /** Whether it keeps what its window lets go. */
  boolean tracksState;

  DoubleCascadeRun(int inputs, int outputs, int block) {
    super(inputs, outputs, block);
  }

  /** Keeps what the window lets go from now on, and returns whether this run can. */
  abstract boolean follow(ExpiredWindows old);
}
