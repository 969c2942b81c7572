package io.ssmcascade.spark;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.model.StateSpace;
import java.util.LinkedHashMap;
import java.util.Map;

/** The plans of one JVM, so that an executor plans a system once for all its tasks. */
final class Plans {
  /** A long-lived executor forgets the plan that it used longest ago. */
  private static final int MOST = 32;

  private record Key(StateSpace system, Accuracy accuracy) {}

  private static final Map<Key, DoubleCascade> PLANS = new LinkedHashMap<>(MOST, 1, true);

  private Plans() {}

  static synchronized DoubleCascade of(StateSpace system, Accuracy accuracy) {
    DoubleCascade plan =
        PLANS.computeIfAbsent(new Key(system, accuracy), key -> DoubleCascade.of(system, accuracy));
    if (PLANS.size() > MOST) {
      PLANS.remove(PLANS.keySet().iterator().next());
    }
    return plan;
  }
}
