package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.contest.Catalog;
import io.ssmcascade.bench.measure.Contest;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Turns;
import io.ssmcascade.bench.measure.Warming;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A fork that times the catalog's contests on one jar of the library. */
final class CatalogSide implements Side {
  private static final int COPIES = 14;
  private static final int SMALL_BYTES = 1 << 20;

  /** Marks the fork's answers, since some JVM flags print too. */
  private static final String ANSWER = "answer ";

  private final Path errors = Files.createTempFile("errors", ".txt");
  private final Process jvm;
  private final BufferedReader answers;
  private final PrintWriter requests;

  CatalogSide(Fork fork, String pattern) throws IOException {
    jvm =
        new ProcessBuilder(fork.command(CatalogSide.class, List.of(pattern)))
            .redirectError(errors.toFile())
            .start();
    answers = jvm.inputReader(StandardCharsets.UTF_8);
    requests = new PrintWriter(jvm.getOutputStream(), true, StandardCharsets.UTF_8);
  }

  public static void main(String[] args) throws IOException {
    Map<String, List<Runnable>> jobs = new LinkedHashMap<>();
    for (Map.Entry<String, Supplier<Contest>> contest : Catalog.matching(args[0]).entrySet()) {
      try {
        List<Runnable> copies = copies(contest.getValue());
        // A call that this jar lacks is only found out when it is made.
        copies.get(0).run();
        jobs.put(contest.getKey(), copies);
      } catch (NoSuchMethodError | NoSuchFieldError | NoClassDefFoundError older) {
        System.err.println(contest.getKey() + " needs a later API: " + older.getMessage());
      }
    }
    // A later contest can make C2 recompile an earlier one's kernel, hence twice.
    for (int i = 0; i < 2; i++) {
      jobs.values().forEach(copies -> Warming.settle(copies.get(0)));
    }
    System.out.println(ANSWER + String.join(" ", jobs.keySet()));
    var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String name = requests.readLine(); name != null; name = requests.readLine()) {
      Collections.rotate(jobs.get(name), 1);
      System.out.println(ANSWER + Turns.turn(jobs.get(name).get(0), TURN_MILLIS));
    }
  }

  /**
   * A small job's speed depends on how its arrays happen to be aligned, so it gets several sets.
   */
  private static List<Runnable> copies(Supplier<Contest> contest) {
    List<Runnable> copies = new ArrayList<>();
    Contest copy;
    do {
      copy = contest.get();
      copies.add(copy.ours().job());
    } while (copies.size() < COPIES
        && copy.work().bytes() > 0
        && copy.work().bytes() < SMALL_BYTES);
    return copies;
  }

  @Override
  public List<String> contests() throws IOException {
    String names = answer();
    return names.isEmpty() ? List.of() : List.of(names.split(" "));
  }

  @Override
  public long pid() {
    return jvm.pid();
  }

  @Override
  public double time(String contest) throws IOException {
    requests.println(contest);
    return Double.parseDouble(answer());
  }

  private String answer() throws IOException {
    for (String line = answers.readLine(); line != null; line = answers.readLine()) {
      if (line.startsWith(ANSWER)) {
        return line.substring(ANSWER.length());
      }
    }
    throw new IOException("a fork failed:\n" + Files.readString(errors));
  }

  @Override
  public void close() throws IOException {
    jvm.destroyForcibly().onExit().join();
    Files.delete(errors);
  }
}
