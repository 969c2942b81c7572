package io.ssmcascade.engine.recurrence;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.Precision;
import java.util.Optional;

/** The stable filter y_l = direct·u_l + echo·w_(l−N), where w_l = u_l + feedback·w_(l−N). */
record Comb(double feedback, double direct, double echo) {
  /** Returns the numbers of a filter, if it has this form and N is its order. */
  static Optional<Comb> of(TransferFunction filter) {
    int delay = filter.order();
    if (filter.inputs() + filter.outputs() != 2
        || filter.feedback().size() != 1
        || filter.feedbackOrder() != delay) {
      return Optional.empty();
    }
    Dd feedback = filter.feedback().get(0).value();
    Dd direct = Dd.of(0);
    Dd late = Dd.of(0);
    for (TransferFunction.Term term : filter.numerator()) {
      if (term.lag() == 0) {
        direct = term.value();
      } else if (term.lag() == delay) {
        late = term.value();
      } else {
        return Optional.empty();
      }
    }
    Comb comb = new Comb(feedback.high(), direct.high(), late.plus(direct.times(feedback)).high());
    return Math.abs(comb.feedback) < 1 ? Optional.of(comb) : Optional.empty();
  }

  /** Returns the most that w can be, for inputs of size 1. */
  private double reach() {
    return 1 / (1 - Math.abs(feedback));
  }

  double gain() {
    return Math.abs(direct) + Math.abs(echo) * reach();
  }

  /** Returns the sum of the echoes after so many. */
  double tail(long frames) {
    return Math.abs(echo) * reach() * Math.pow(Math.abs(feedback), (double) frames);
  }

  /** Returns the echoes after which both the output and the state meet a goal. */
  long frames(Goal goal) {
    double needed =
        goal instanceof Goal.Within within
            ? Math.log(within.tolerance() / 2) / Math.log(Math.abs(feedback))
            : Double.POSITIVE_INFINITY;
    // No array holds 2^40 echoes, and their product with any delay is still a long.
    return (long) Math.ceil(Math.min(needed, 0x1p40));
  }

  /** Returns a bound on rounding. Each lap errs by half a unit in w and half in the feedback. */
  double rounding(Precision precision) {
    return precision.ulp() * (2 * gain() + Math.abs(echo) * reach() * reach());
  }
}
