package io.ssmcascade.bench.peer;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Turns;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Picks a peer's best settings by trying them. */
final class Choices {
  private static final int ROUNDS = 3;
  private static final int TURN_MILLIS = 1;

  /** After the first round, a choice that is this much slower than the best is dropped. */
  private static final double HOPELESS = 1.6;

  private Choices() {}

  static Contender fastest(List<Contender> choices) {
    double[] least = new double[choices.size()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    int best = 0;
    for (int round = 0; round < ROUNDS && choices.size() > 1; round++) {
      for (int i = 0; i < least.length; i++) {
        Contender choice = choices.get(i);
        if (round == 0) {
          // The first call maps its memory.
          choice.job().run();
        }
        if (round == 0 || least[i] < HOPELESS * least[best]) {
          least[i] = Math.min(least[i], Turns.turn(choice.job(), TURN_MILLIS) / choice.share());
          best = least[i] < least[best] ? i : best;
        }
      }
    }
    return choices.get(best);
  }

  /** Returns the fastest of some native filters, and frees the others by their addresses. */
  static Contender fastest(Map<Contender, Long> filters, com.sun.jna.Function free) {
    Contender best = fastest(List.copyOf(filters.keySet()));
    filters.remove(best);
    filters.values().forEach(filter -> free.invokeVoid(new Object[] {filter}));
    return best;
  }
}
