package io.ssmcascade.cli;

import io.ssmcascade.PlanOptions;
import picocli.CommandLine.Option;

/** The option that every command has which makes a plan. */
final class Strictness {
  @Option(
      names = "--fastest",
      description =
          "Allow faster methods with the same error bound. A NaN in the signal may then spoil all later outputs.")
  private boolean fastest;

  PlanOptions options() {
    return fastest ? PlanOptions.FASTEST : PlanOptions.DEFAULT;
  }
}
