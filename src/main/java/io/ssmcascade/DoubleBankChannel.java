package io.ssmcascade;

import io.ssmcascade.engine.bank.DoubleChannel;
import io.ssmcascade.engine.bank.ModalPlan;
import io.ssmcascade.engine.bank.Response;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.stream.DoubleSignalState;
import org.jspecify.annotations.Nullable;

/** A channel of a bank. Its own plan is made when it is first needed. */
final class DoubleBankChannel implements DoubleChannel {
  final StateSpace system;
  final Accuracy accuracy;
  final PlanOptions options;
  private volatile @Nullable DoubleCascade plan;
  private volatile @Nullable Response response;

  DoubleBankChannel(StateSpace system, Accuracy accuracy, PlanOptions options) {
    this.system = system;
    this.accuracy = accuracy;
    this.options = options;
  }

  DoubleBankChannel(DoubleCascade plan) {
    this(plan.system(), plan.accuracy(), plan.options);
    this.plan = plan;
  }

  /** Gives it a way to run in one lane of a vector, before its bank is made. */
  void setResponse(Response found) {
    response = found;
  }

  @Override
  public @Nullable Response response() {
    return response;
  }

  double errorBound() {
    return response instanceof ModalPlan modes ? modes.errorBound() : plan().errorBound();
  }

  double roundingEstimate() {
    return response instanceof ModalPlan modes
        ? modes.roundingEstimate()
        : plan().roundingEstimate();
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
    return accuracy.goal().maxLength();
  }

  @Override
  public DoubleSignalState newSignal(boolean tracksState) {
    return plan().newFlow(1, tracksState);
  }
}
