package io.ssmcascade.planner;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Which solver won, and what became of each one.
 *
 * @param method the winner for one signal
 * @param channelMethod the winner for interleaved channels
 */
public record Choice(String method, String channelMethod, List<Outcome> outcomes) {
  /**
   * Where one solver stood when the planner stopped.
   *
   * @param reason why it declined, or "" if it had a cost
   * @param isEstimate whether it had not worked its cost out, since that could not win
   */
  public record Outcome(
      String solver, int channels, String reason, double cost, boolean isEstimate) {}

  /** Returns one line that names the winners. */
  public String describe() {
    return "method: "
        + method
        + (channelMethod.equals(method) ? "" : ", and for channels " + channelMethod);
  }

  /** Returns a line for each solver. */
  public String explain() {
    return outcomes.stream().map(this::line).collect(Collectors.joining("\n"));
  }

  private String line(Outcome outcome) {
    boolean single = outcome.channels == 1;
    String name = outcome.solver + (single ? "" : " for channels");
    if (!outcome.reason.isEmpty()) {
      return name + " declined: " + outcome.reason;
    }
    return String.format(
        Locale.ROOT,
        "%s %s: %s %.0f multiply-adds a sample",
        name,
        outcome.solver.equals(single ? method : channelMethod) ? "won" : "lost",
        outcome.isEstimate ? "an estimate of" : "a cost of",
        outcome.cost);
  }
}
