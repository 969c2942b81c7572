package io.ssmcascade.bench.contest;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Every contest, by a name of the form kind/argument/type. Each is set up only when asked for. */
public final class Catalog {
  /**
   * The names that match a pattern.
   *
   * @param ranges for each kind whose argument is a size, the sizes that it takes
   */
  public record Listing(List<String> names, Map<String, String> ranges) {}

  private Catalog() {}

  /** A fork that writes the listing of a pattern, without setting any contest up. */
  public static void main(String[] args) throws IOException {
    Shelf shelf = filled(args[1]);
    Fork.write(
        Path.of(args[0]), new Listing(List.copyOf(shelf.contests().keySet()), shelf.ranges()));
  }

  /** Returns what a fork finds for a pattern. */
  public static Listing list(Fork fork, String pattern) throws IOException, InterruptedException {
    return fork.run(Catalog.class, Listing.class, pattern);
  }

  /** Returns the contests whose whole names match a regular expression. */
  public static Map<String, Supplier<Contest>> matching(String pattern) {
    return filled(pattern).contests();
  }

  private static Shelf filled(String pattern) {
    Shelf doubles =
        new Shelf(
            double.class, Pattern.compile(pattern), new LinkedHashMap<>(), new LinkedHashMap<>());
    Shelf floats = new Shelf(float.class, doubles.pattern(), doubles.contests(), doubles.ranges());
    DoubleMachine.addTo(doubles);
    DoubleKernelContests.addTo(doubles);
    DoubleJobContests.addTo(doubles);
    DoubleFilterContests.addTo(doubles);
    DoubleBankContests.addTo(doubles);
    FloatMachine.addTo(floats);
    FloatKernelContests.addTo(floats);
    FloatJobContests.addTo(floats);
    FloatFilterContests.addTo(floats);
    FloatBankContests.addTo(floats);
    return doubles;
  }

  static Contest peakFor(String name) {
    return name.endsWith("/float") ? FloatMachine.peak() : DoubleMachine.peak();
  }

  static Contender paperInFullPrecision() {
    return DoubleJobs.of(Workload.paper()).oneCall();
  }
}
