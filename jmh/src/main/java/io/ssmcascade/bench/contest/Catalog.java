package io.ssmcascade.bench.contest;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.workload.Workload;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Every contest, by a name of the form kind/argument/type. Each is set up only when asked for. */
public final class Catalog {
  /** The contests of one element type. */
  record Shelf(Class<?> type, Map<String, Supplier<Contest>> contests) {
    void add(String kind, Object argument, Supplier<Contest> contest) {
      contests.put(kind + "/" + argument + "/" + type, contest);
    }
  }

  private Catalog() {}

  /** Returns the contests whose whole names match a regular expression. */
  public static Map<String, Supplier<Contest>> matching(String pattern) {
    Map<String, Supplier<Contest>> contests = new LinkedHashMap<>();
    DoubleKernelContests.addTo(new Shelf(double.class, contests));
    DoubleJobContests.addTo(new Shelf(double.class, contests));
    DoubleFilterContests.addTo(new Shelf(double.class, contests));
    FloatFilterContests.addTo(new Shelf(float.class, contests));
    FloatKernelContests.addTo(new Shelf(float.class, contests));
    FloatJobContests.addTo(new Shelf(float.class, contests));
    contests.keySet().removeIf(name -> !name.matches(pattern));
    return contests;
  }

  static Contest peakFor(String name) {
    return name.endsWith("/float") ? FloatMachine.peak() : DoubleMachine.peak();
  }

  static Contender paperInFullPrecision() {
    return DoubleJobs.of(Workload.paper()).oneCall();
  }
}
