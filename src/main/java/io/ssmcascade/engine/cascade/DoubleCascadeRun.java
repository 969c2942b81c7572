package io.ssmcascade.engine.cascade;

import io.ssmcascade.engine.cascade.layout.LateStates;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.DoubleRun;

/** A run of the cascade, which can keep what its window lets go for the sake of its state. */
abstract class DoubleCascadeRun extends DoubleRun {
  final DoubleStates states;
  private final LateStates lateStates;
  private boolean keepsExpired;

  DoubleCascadeRun(int inputs, int outputs, int block, DoubleStates states, LateStates lateStates) {
    super(inputs, outputs, block);
    this.states = states;
    this.lateStates = lateStates;
    delays.addAll(states.delays());
  }

  @Override
  public final void keepExpired() {
    keepsExpired =
        keepsExpired || (lateStates.outlastWindow() && states.follow(lateStates.power()));
  }

  @Override
  public final boolean keepsExpired() {
    return keepsExpired;
  }

  @Override
  public final BandMatrix state(int channel) {
    return state(channel, true);
  }

  /** Puts each channel in turn at a state, just after a reset. The tiers must not be nested. */
  abstract void start(BandMatrix state, int channel);

  /** Returns a channel's state, with or without what the window has let go. */
  abstract BandMatrix state(int channel, boolean withExpired);
}
