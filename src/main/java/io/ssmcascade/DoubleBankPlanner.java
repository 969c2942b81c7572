package io.ssmcascade;

import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.bank.ModalPlan;
import io.ssmcascade.engine.bank.Response;
import io.ssmcascade.engine.bank.SharedPowers;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.threads.Tasks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Plans each channel of a bank with as little work as it needs. Equal systems are planned once. If
 * the options allow it, a diagonal system is planned in closed form, and systems with the same Ā
 * share its powers. Each of the rest gets a plan of its own.
 */
final class DoubleBankPlanner {
  private final Executor executor;
  private final int threads;

  private DoubleBankPlanner(Executor executor, int threads) {
    this.executor = executor;
    this.threads = threads;
  }

  static List<DoubleBankChannel> plan(
      List<StateSpace> systems,
      Accuracy accuracy,
      PlanOptions options,
      Executor executor,
      int threads) {
    Map<StateSpace, DoubleBankChannel> known = new HashMap<>();
    List<DoubleBankChannel> channels = new ArrayList<>();
    List<DoubleBankChannel> distinct = new ArrayList<>();
    for (StateSpace system : systems) {
      DoubleBankChannel channel = new DoubleBankChannel(system, accuracy, options);
      // Equal matrices may have different operators.
      DoubleBankChannel equal =
          system.a().operator().isEmpty() ? known.putIfAbsent(system, channel) : null;
      if (equal == null) {
        distinct.add(channel);
      }
      channels.add(equal == null ? channel : equal);
    }
    DoubleBankPlanner planner = new DoubleBankPlanner(executor, threads);
    if (!options.isStrict() && options.request(accuracy).isAutomatic()) {
      Goal goal = accuracy.goal();
      Precision precision = Precision.of(Double.TYPE);
      planner.forEach(
          distinct,
          channel -> ModalPlan.of(channel.system, goal, precision).ifPresent(channel::setResponse));
      planner.forEach(families(distinct, goal), family -> share(family, goal));
    }
    planner.forEach(
        distinct.stream().filter(channel -> channel.response() == null).toList(),
        channel -> {
          try {
            channel.plan();
          } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                "system " + channels.indexOf(channel) + ", " + e.getMessage(), e);
          }
        });
    return List.copyOf(channels);
  }

  private <T> void forEach(List<T> jobs, Consumer<T> work) {
    Tasks.run(executor, threads, jobs.size(), i -> work.accept(jobs.get(i)));
  }

  /** Returns the sets of channels, not yet planned, that can share one analysis. */
  private static List<List<DoubleBankChannel>> families(
      List<DoubleBankChannel> channels, Goal goal) {
    Map<List<Object>, List<DoubleBankChannel>> byMatrix = new LinkedHashMap<>();
    for (DoubleBankChannel channel : channels) {
      if (channel.response() == null && SharedPowers.maySuit(channel.system, goal)) {
        List<Object> key = List.of(channel.system.a(), channel.system.timing());
        byMatrix.computeIfAbsent(key, first -> new ArrayList<>()).add(channel);
      }
    }
    List<List<DoubleBankChannel>> families = new ArrayList<>();
    for (List<DoubleBankChannel> all : byMatrix.values()) {
      if (all.size() >= SharedPowers.FEWEST) {
        long parts = (all.size() - 1L) / SharedPowers.MOST + 1;
        for (long i = 0; i < parts; i++) {
          families.add(
              all.subList((int) (i * all.size() / parts), (int) ((i + 1) * all.size() / parts)));
        }
      }
    }
    return families;
  }

  private static void share(List<DoubleBankChannel> family, Goal goal) {
    List<Response> responses =
        SharedPowers.of(family.stream().map(channel -> channel.system).toList(), goal);
    for (int i = 0; i < responses.size(); i++) {
      family.get(i).setResponse(responses.get(i));
    }
  }
}
