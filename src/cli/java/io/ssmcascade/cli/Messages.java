package io.ssmcascade.cli;

import io.ssmcascade.cli.data.Notes;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Keeps warnings until a run has succeeded, so that a refusal stays one line. */
final class Messages implements Notes {
  private final List<String> lines = new ArrayList<>();

  @Override
  public void warn(String message) {
    lines.add("warning: " + message);
  }

  @Override
  public void note(String message) {
    lines.add("note: " + message);
  }

  void print(PrintWriter err) {
    lines.forEach(line -> Main.say(err, line));
  }
}
