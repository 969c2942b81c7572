package io.ssmcascade;

import io.ssmcascade.engine.bank.DoubleChannel;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.stream.DoubleSignalState;
import org.jspecify.annotations.Nullable;

/** A channel of a bank. Its own plan is made when it is first needed. */
final class DoubleBankChannel implements DoubleChannel {
  final StateSpace system;
  final Accuracy accuracy;
  final PlanOptions options;
  private volatile @Nullable DoubleCascade plan;

  DoubleBankChannel(StateSpace system, Accuracy accuracy, PlanOptions options) {
    this.system = system;
    this.accuracy = accuracy;
    this.options = options;
  }

  DoubleBankChannel(DoubleCascade plan) {
    this(plan.system(), plan.accuracy(), plan.options);
    this.plan = plan;
  }

  DoubleCascade plan() {
    DoubleCascade known = plan;
    return known != null ? known : makePlan();
  }

  private synchronized DoubleCascade makePlan() {
    DoubleCascade made = plan;
    if (made == null) {
      made = DoubleCascade.of(system, accuracy, options);
      plan = made;
    }
    return made;
  }

  @Override
  public long maxLength() {
    return plan().maxLength();
  }

  @Override
  public DoubleSignalState newSignal(boolean tracksState) {
    return plan().newFlow(1, tracksState);
  }
}
