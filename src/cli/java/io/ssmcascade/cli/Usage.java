package io.ssmcascade.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Checks of what was typed. A failure is bad usage. */
record Usage(CommandSpec spec) {
  <E extends Enum<E>> E choice(String option, String given, Set<E> choices) {
    Map<String, E> byName = new LinkedHashMap<>();
    choices.forEach(
        choice -> byName.put(choice.name().toLowerCase(Locale.ROOT).replace('_', '-'), choice));
    E chosen = byName.get(given.toLowerCase(Locale.ROOT));
    if (chosen == null) {
      throw new ParameterException(
          spec.commandLine(),
          option + ": expected one of " + String.join(", ", byName.keySet()) + "; got " + given);
    }
    return chosen;
  }

  void require(boolean holds, String message) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }

  /**
   * Returns the one of {@code marks} that was given, itself or by its name, or else all of them.
   */
  String mark(String option, @Nullable String given, List<String> names, String marks) {
    if (given == null || (given.length() == 1 && marks.contains(given))) {
      return given == null ? marks : given;
    }
    int index = names.indexOf(given.toLowerCase(Locale.ROOT));
    require(
        index >= 0, option + ": expected one of " + String.join(", ", names) + "; got " + given);
    return marks.substring(index, index + 1);
  }
}
