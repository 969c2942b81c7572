package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.file.series.Lines.Line;
import io.ssmcascade.cli.file.series.Reading.Doubt;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the dialect of a text file. Every dialect reads the first lines, and the later ones that
 * tell dialects apart. One is accepted if it explains every cell, and if each other that does so
 * gives the same numbers or must assume more. If none explains them, the best is returned all the
 * same, and then refuses the file by a line.
 */
final class Detection {
  /** How MATLAB displays a factor that all the numbers below it share. */
  private static final Pattern COMMON_FACTOR = Pattern.compile("\\s*+1\\.0+e[-+]\\d++ ?\\*\\s*+");

  private Detection() {}

  /** {@code next} is the line after the {@code first} ones, or null if the file ends there. */
  static Reading of(
      Path file, List<Line> first, @Nullable Line next, TextOptions options, Notes notes)
      throws IOException {
    for (Line line : first) {
      if (COMMON_FACTOR.matcher(line.text()).matches()) {
        throw new BadFile(
            file,
            "line "
                + line.number()
                + " is a factor for the numbers below it, as MATLAB displays them; save them with writematrix instead");
      }
    }
    List<Line> lines = new ArrayList<>(first);
    List<Reading> all = readings(lines, options);
    if (next != null) {
      List<Line> late = LateLines.of(file, next.number(), contenders(all));
      if (lines.addAll(late)) {
        all = readings(lines, options);
      }
    }
    // A comma that does both jobs shows it, by a quoted number.
    all.removeIf(
        reading ->
            reading.table.dialect().separator() == reading.table.dialect().decimal()
                && options.decimals().length() > 1
                && !reading.anyNumber(cell -> cell.contains(",")));
    if (all.isEmpty()) {
      throw new BadFile(
          file,
          "found no row of numbers in its first "
              + lines.size()
              + " lines; a text signal has only numbers and times below its header");
    }
    List<Reading> every = all;
    all = preferring(all, reading -> every.stream().noneMatch(reading::hidesEmptyCellsOf));
    all = preferring(all, reading -> reading.signals() > 0);
    List<Reading> rivals = all;
    all = preferring(all, reading -> rivals.stream().noneMatch(reading::takesForTitlesTheRowsOf));
    // A dialect that hides cells in its words explains anything, the faults of the true one too.
    all =
        preferring(
            all,
            reading -> !reading.doubts.contains(Doubt.STRAINED) && reading.explainsMost(),
            reading -> !reading.doubts.contains(Doubt.STRAINED));
    List<Reading> contenders = contenders(all);
    Reading chosen =
        contenders.isEmpty()
            ? Collections.max(
                all,
                Comparator.comparingInt((Reading r) -> r.explained.size() * r.signals())
                    .thenComparingInt(r -> -r.doubts.size()))
            : settled(
                file,
                preferring(
                    contenders, r -> options.inputs() > 1 && r.signals() == options.inputs()),
                notes);
    if (chosen.table.roles().size() > Signal.MOST_COLUMNS) {
      throw new BadFile(
          file,
          "expected at most "
              + Signal.MOST_COLUMNS
              + " columns, got "
              + chosen.table.roles().size()
              + "; put each sample in a row of its own");
    }
    if (chosen.signals() == 0) {
      throw new BadFile(file, "its only column of numbers is headed as time, and so is no signal");
    }
    if (options.separators().length() > 1 && options.decimals().length() > 1) {
      doubtCommas(file, chosen, notes);
    }
    return chosen;
  }

  /**
   * A word after a number, as in "0,20 dB", spoils the reading with commas between cells. That is
   * no evidence that the commas are decimal marks.
   */
  private static void doubtCommas(Path file, Reading reading, Notes notes) throws BadFile {
    if (!reading.hasCommasBesideWords()) {
      return;
    }
    String text = reading.explained.get(0).line().text();
    String doubt =
        "line "
            + reading.explained.get(0).line().number()
            + " is ambiguous: its commas may be decimal marks, or stand between cells that have words in them";
    List<Row> above = reading.rows.subList(0, reading.head.firstRow());
    String heading = above.isEmpty() ? "" : above.get(above.size() - 1).line().text();
    if (heading.split(",").length == text.split(",").length
        && (reading.head.heading() < 0 || reading.table.names().get(0).contains(","))) {
      throw new BadFile(
          file, doubt + "; give --separator space --decimal comma, or take the words out");
    }
    if (reading.head.heading() < 0) {
      notes.warn(file + ": " + doubt + "; it is read as with --separator space --decimal comma");
    }
  }

  private static List<Reading> readings(List<Line> lines, TextOptions options) {
    List<Reading> readings = new ArrayList<>();
    boolean oneColumnTried = false;
    for (char separator : options.separators().toCharArray()) {
      // All separators that the file lacks read it alike.
      boolean absent =
          lines.stream().allMatch(line -> line.text().indexOf(separator) < 0)
              && (separator != ' '
                  || lines.stream().allMatch(line -> line.text().indexOf('\t') < 0));
      for (int i = 0; i < options.decimals().length() && !(absent && oneColumnTried); i++) {
        char decimal = options.decimals().charAt(i);
        Reading.of(lines, new Dialect(separator, decimal)).ifPresent(readings::add);
      }
      oneColumnTried |= absent;
    }
    return readings;
  }

  /**
   * Returns the readings that explain every line, and those that explain the same rows as such a
   * one. What the first kind passes over as a title or a remark, the second finds to be a spoiled
   * row.
   */
  private static List<Reading> contenders(List<Reading> all) {
    List<Reading> sound = all.stream().filter(Reading::explainsAll).toList();
    return all.stream()
        .filter(one -> one.explainsAll() || sound.stream().anyMatch(one::explainsTheRowsOf))
        .toList();
  }

  private static List<Reading> preferring(List<Reading> readings, Predicate<Reading> test) {
    return preferring(readings, test, test);
  }

  /** Returns those readings that are kept if any passes the test, and otherwise all. */
  private static List<Reading> preferring(
      List<Reading> readings, Predicate<Reading> test, Predicate<Reading> kept) {
    return readings.stream().anyMatch(test) ? readings.stream().filter(kept).toList() : readings;
  }

  private static Reading settled(Path file, List<Reading> all, Notes notes) throws BadFile {
    List<Reading> best =
        all.stream().filter(one -> all.stream().noneMatch(other -> other.beats(one))).toList();
    for (Reading reading : best) {
      if (!reading.explainsAll()) {
        return reading;
      }
    }
    Reading chosen = best.get(0);
    for (Reading other : best) {
      if (chosen.differsFrom(other) >= 0) {
        throw new BadFile(
            file,
            doubt(chosen, other)
                + "; give "
                + chosen.optionsAgainst(other)
                + ", or "
                + other.optionsAgainst(chosen));
      }
    }
    // A reading that lost by habit alone may still be the one that was meant.
    all.stream()
        .filter(other -> other.explainsAll() && chosen.differsFrom(other) >= 0)
        .filter(
            other ->
                other.doubts.stream()
                    .allMatch(
                        doubt ->
                            doubt == Doubt.GROUPED
                                || doubt == Doubt.PADDED
                                || chosen.doubts.contains(doubt)))
        .findFirst()
        .ifPresent(
            other ->
                notes.warn(
                    file
                        + ": "
                        + doubt(chosen, other)
                        + "; it is read as with "
                        + chosen.optionsAgainst(other)
                        + ", and otherwise needs "
                        + other.optionsAgainst(chosen)));
    return chosen;
  }

  private static String doubt(Reading one, Reading other) {
    int row = Math.max(0, one.differsFrom(other));
    Line line = (one.explained.isEmpty() ? other : one).explained.get(row).line();
    String text = line.text().strip();
    int fewer = Math.min(one.signals(), other.signals());
    int more = Math.max(one.signals(), other.signals());
    return "line "
        + line.number()
        + ", \""
        + text.substring(0, Math.min(60, text.length()))
        + "\", is ambiguous: "
        + (fewer == more
            ? one.table.roles().equals(other.table.roles())
                ? "its marks may stand for decimals or thousands"
                : "it can be cut into cells in two ways"
            : fewer == 1 && more == 2
                ? "it may be one number or two"
                : "it may be " + fewer + " numbers or " + more);
  }
}
