package io.ssmcascade.bench.gate;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Runs one benchmark behind a {@link Turnstile}. JMH's own command line would split a parameter at
 * its commas. This runs on the user's class path, so it may use nothing but JMH.
 */
public final class JmhHost {
  private JmhHost() {}

  /** Takes, URL-encoded: the method, the socket, the warm-up's seconds, a turn's ms, parameters. */
  public static void main(String[] encoded) throws RunnerException {
    List<String> args =
        Stream.of(encoded).map(arg -> URLDecoder.decode(arg, StandardCharsets.UTF_8)).toList();
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("^" + Pattern.quote(args.get(0)) + "$")
            .addProfiler(Turnstile.class.getName(), args.get(1))
            .forks(1)
            .warmupForks(0)
            .shouldFailOnError(true)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .syncIterations(false)
            // Short iterations, so that the code round the loop is compiled as well.
            .warmupTime(TimeValue.milliseconds(100))
            .warmupIterations(10 * Integer.parseInt(args.get(2)))
            .measurementTime(TimeValue.milliseconds(Integer.parseInt(args.get(3))))
            .measurementIterations(1_000_000);
    for (String parameter : args.subList(4, args.size())) {
      String[] parts = parameter.split("=", 2);
      options.param(parts[0], parts[1]);
    }
    new Runner(options.build()).run();
  }
}
