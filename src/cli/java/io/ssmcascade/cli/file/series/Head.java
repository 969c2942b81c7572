package io.ssmcascade.cli.file.series;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The lines above the rows of a text file: titles, then a heading, then units.
 *
 * @param firstRow the index of the first line that holds a sample, or that should
 * @param heading the index of the line that gives the names, or −1
 * @param names one for each column, which may be empty
 */
record Head(int firstRow, int heading, List<String> names) {
  /** What instruments write in place of a value. These are also names, so they need one above. */
  private static final Pattern NO_READING =
      Pattern.compile(
          "(?iu)[-+]?(?:over(?:[ _]?(?:load|flow|range))?|under(?:[ _]?(?:flow|range))?|ovf|ovld|o\\.?l|err(?:or)?|fehler|fail(?:ed)?|fault|invalid|missing|open|bad|timeout|no[ _]?data|n\\.?d\\.?|undefined|unknown)");

  /** A single name, perhaps with its unit. A longer line above one column may be a title. */
  private static final Pattern ONE_NAME =
      Pattern.compile("[^\\s,]+(?: ?[(\\[].*[)\\]]| ?/ ?\\S+| in \\S+)?");

  /** A value with something typed before or after it, as in "about 5" or "0.5 (guessed)". */
  private static final Pattern ANNOTATED =
      Pattern.compile(
          "(?iu)[^\\d(\\[]*+(?<!\\p{L})\\d++[.,]\\d.*|[-+]?\\d++[^\\d/^]*+|(?:[~≈<>≤≥$€£]|(?:about|approx|around|ca|circa|nearly|over|under|etwa|env)\\.?) ?[-+]?\\d.*");

  static boolean isOneName(String text) {
    return ONE_NAME.matcher(text).matches();
  }

  /**
   * Reads upwards from a typical row.
   *
   * @param full the index of the first row that has all its numbers
   */
  static Head of(List<Row> rows, int full, int width) {
    Row typical = rows.get(full);
    int first = full;
    for (int i = full - 1; i >= 0; i--) {
      if (isSpoiledRow(rows, i, typical)) {
        first = i;
      } else if (!rows.get(i).isEmpty() && !rows.get(i).comment()) {
        break;
      }
    }
    int last = first - 1;
    while (last >= 0 && (rows.get(last).isEmpty() || isUnderline(rows.get(last)))) {
      last--;
    }
    List<String> names = new ArrayList<>(Collections.nCopies(width, ""));
    if (last < 0) {
      return new Head(first, -1, names);
    }
    List<String> lowest = aligned(rows.get(last), typical);
    boolean hasUnits =
        last > 0
            && typical.filled() > 1
            && fits(aligned(rows.get(last - 1), typical), typical)
            && !rows.get(last - 1).has(Cell.NUMBER)
            && !isRemark(rows.get(last - 1))
            && lowest.size() <= width
            && !rows.get(last).cell(0).matches("(?i)t(ime.*)?");
    if (hasUnits && (!rows.get(last).comment() || fits(lowest, typical))) {
      List<String> upper = aligned(rows.get(last - 1), typical);
      for (int j = 0; j < Math.min(width, upper.size()); j++) {
        names.set(j, withUnit(upper.get(j), j < lowest.size() ? lowest.get(j) : "", j));
      }
      return new Head(first, last - 1, names);
    }
    if (width == 1 && last > 0 && lowest.equals(List.of("-"))) {
      return new Head(first, last - 1, List.of(rows.get(last - 1).cell(0)));
    }
    // A title or a comment is a heading only if it has the right cells.
    if ((!fits(lowest, typical) && (lowest.size() != width || rows.get(last).comment()))
        || isRemark(rows.get(last))) {
      return new Head(first, -1, names);
    }
    for (int j = 0; j < Math.min(width, lowest.size()); j++) {
      names.set(j, lowest.get(j));
    }
    return new Head(first, last, names);
  }

  /** A title such as "Run: second try" can have as many cells as the rows, by chance. */
  private static boolean isRemark(Row row) {
    return row.cells().size() == 1
        ? row.cell(0).contains(": ")
        : row.dialect().separator() == ' '
            && row.cell(0).endsWith(":")
            && !row.cell(1).endsWith(":");
  }

  private static boolean isUnderline(Row row) {
    return row.line().text().matches("(?=.*[-=#]{3})[-=#\\s,;|]*+");
  }

  /** Between blanks, a date and its time of day are two cells, which may share one heading. */
  private static List<String> aligned(Row heading, Row typical) {
    List<String> names = new ArrayList<>(heading.cells());
    List<Integer> stamps = typical.columnsOf(Cell.STAMP);
    if (typical.dialect().separator() == ' '
        && names.size() == typical.cells().size() - 1
        && stamps.size() == 2
        && stamps.get(1) == stamps.get(0) + 1) {
      names.add(stamps.get(1), "time");
    }
    return names;
  }

  /** A column of times keeps its unit, unless that is no unit that is known. */
  private static String withUnit(String name, String cell, int column) {
    String unit = cell.replaceAll("[()\\[\\]]", "");
    boolean named = TimeColumn.isTimeName(name, column);
    String both = (named ? name : "time") + " (" + unit + ")";
    return (named || TimeColumn.isTimeName(unit, column))
            && TimeColumn.isTimeName(both, column)
            && !unit.matches("-?")
        ? both
        : name;
  }

  /** Returns whether a heading has a cell over each filled column, and none past the last. */
  private static boolean fits(List<String> heading, Row row) {
    return IntStream.range(0, Math.max(heading.size(), row.cells().size()))
        .allMatch(
            j ->
                (j < heading.size() && !heading.get(j).isEmpty())
                    ? j < row.cells().size()
                    : row.cell(j).isEmpty());
  }

  /** A line just above the rows that looks like a spoiled one must not pass for a heading. */
  private static boolean isSpoiledRow(List<Row> rows, int index, Row typical) {
    Row row = rows.get(index);
    if (row.comment() || row.isEmpty() || isNumberedHeading(row)) {
      return false;
    }
    int above = index - 1;
    while (above >= 0 && rows.get(above).isEmpty()) {
      above--;
    }
    if (row.isRule()) {
      return typical.cells().size() == 1
          && !rows.get(index + 1).comment()
          && (above < 0 || !rows.get(above).comment());
    }
    boolean headed = above >= 0 && fits(aligned(rows.get(above), typical), typical);
    boolean whole = row.cells().size() == typical.cells().size();
    List<Integer> numbers = typical.columnsOf(Cell.NUMBER);
    if (holdsValues(rows, index, typical)) {
      return true;
    }
    boolean dashes = row.cells().stream().allMatch(cell -> cell.matches("-{0,2}"));
    if (dashes && row.filled() > 0) {
      return whole && !headed;
    }
    if (!row.has(Cell.WORD) && (whole || !row.has(Cell.STAMP))) {
      return !row.has(Cell.STAMP) || typical.has(Cell.STAMP) || row.filled() > 1;
    }
    return ((whole || headed)
            && typical.columnsOf(Cell.STAMP).stream().anyMatch(j -> row.kind(j) == Cell.STAMP))
        || (whole
            && numbers.stream()
                .anyMatch(
                    j -> row.kind(j) == Cell.NUMBER || row.cell(j).matches("[-+]?\\d[\\d.,]*")))
        || (whole
            && headed
            && numbers.stream().allMatch(j -> row.cell(j).matches("-*"))
            && row.kind(0) == typical.kind(0))
        || (whole
            && headed
            && numbers.stream()
                .anyMatch(
                    j ->
                        (row.kind(j) == Cell.GAP && !row.cell(j).equals("nA"))
                            || (typical.filled() == 1 && row.cell(j).matches("\\S+ \\d+[.,]\\d+"))
                            || NO_READING.matcher(row.cell(j)).matches()));
  }

  /** Returns whether a line has values where the rows have theirs, whatever else it has. */
  private static boolean holdsValues(List<Row> rows, int index, Row typical) {
    Row row = rows.get(index);
    List<Integer> numbers = typical.columnsOf(Cell.NUMBER);
    if (numbers.size() > 1 && numbers.stream().allMatch(j -> row.kind(j) == Cell.NUMBER)) {
      return true;
    }
    if (row.cells().size() == typical.cells().size()
        && typical.columnsOf(Cell.WORD).stream().anyMatch(j -> row.kind(j) == Cell.NUMBER)) {
      return true;
    }
    Predicate<Row> annotated =
        line -> numbers.stream().anyMatch(j -> ANNOTATED.matcher(line.cell(j)).matches());
    int above = index;
    while (above >= 0 && (rows.get(above).isEmpty() || annotated.test(rows.get(above)))) {
      above--;
    }
    // With no heading above it, such a line may be the heading itself.
    return above >= 0
        && above < index
        && fits(aligned(rows.get(above), typical), typical)
        && (typical.filled() > 1
            ? row.cells().size() <= typical.cells().size()
            : !rows.get(above).comment() && isOneName(rows.get(above).cell(0)));
  }

  /** Channels may have numbers for names, beside a time or after pandas' unnamed index. */
  private static boolean isNumberedHeading(Row row) {
    List<String> cells = row.cells();
    return cells.stream().anyMatch(cell -> TimeColumn.isTimeName(cell, 0))
        || (cells.size() > 1
            && IntStream.range(0, cells.size())
                .allMatch(j -> cells.get(j).equals(j == 0 ? "" : "" + (j - 1))));
  }
}
