package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.file.series.Lines.Line;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The layout of a text file, as its first lines show it.
 *
 * @param firstRow the index, among those lines, of the first one of data
 * @param names each column's heading, which may be empty
 * @param roles what each column holds
 */
record Table(Dialect dialect, int firstRow, List<String> names, List<Role> roles) {
  /** What a column holds. */
  enum Role {
    SIGNAL,
    TIME,
    /** Nothing, as after a separator that ends each line. */
    EMPTY
  }

  private static final Pattern COMMENT =
      Pattern.compile("\\s*(?:#(?![A-Z/]+\\d?[!?]?(?:[,;\t]|$))|%|//)\\s*");
  private static final Pattern STAMP =
      Pattern.compile("\\d{1,4}[-/.]\\d\\d?[-/.]\\d{2,4}(?:[T ].*)?|\\d\\d?:\\d\\d.*");
  private static final Pattern MISSING =
      Pattern.compile("(?i)n/?a|#n/a|null|none|-+|\\?|#[a-z/0]+[!?]|[-+]?[\\d.,]+[a-z]?");

  static boolean isComment(String line) {
    return !line.isEmpty()
        && !Character.isDigit(line.charAt(0))
        && COMMENT.matcher(line).lookingAt();
  }

  static boolean isEmpty(List<String> cells) {
    return cells.stream().allMatch(String::isEmpty);
  }

  /** Tries each dialect, and takes the one in which most lines are rows of numbers. */
  static Table of(Object file, List<Line> lines, TextOptions options) throws BadFile {
    Dialect best = null;
    long most = 0;
    for (char separator : options.separators().toCharArray()) {
      for (char decimal : options.decimals().toCharArray()) {
        Dialect dialect = new Dialect(separator, decimal);
        long score = lines.stream().mapToLong(line -> score(dialect, line.text())).sum();
        if (score > most) {
          best = dialect;
          most = score;
        }
      }
    }
    if (best == null) {
      throw new BadFile(
          file,
          "found no row of numbers in its first "
              + lines.size()
              + " lines; a text signal has only numbers and times below its header");
    }
    return layout(file, lines, settled(file, lines, best, options));
  }

  /** A row counts most. Of two dialects with the same rows, the one that needs no grouping wins. */
  private static int score(Dialect dialect, String line) {
    List<String> cells = isComment(line) ? List.of() : dialect.cells(line);
    if (!isData(dialect, cells)) {
      return 0;
    }
    boolean grouped =
        cells.stream()
            .anyMatch(
                cell ->
                    Objects.requireNonNullElse(dialect.number(cell), cell).length()
                        < cell.length());
    return grouped ? 2 : 3;
  }

  private static boolean isData(Dialect dialect, List<String> cells) {
    return cells.stream().anyMatch(cell -> dialect.number(cell) != null)
        && cells.stream()
            .allMatch(
                cell ->
                    cell.isEmpty()
                        || dialect.number(cell) != null
                        || STAMP.matcher(cell).matches());
  }

  /** Settles whether 1,5 is one number or two, and whether 1,234 is over a thousand. */
  private static Dialect settled(Object file, List<Line> lines, Dialect found, TextOptions options)
      throws BadFile {
    List<String> rows =
        lines.stream().map(Line::text).filter(line -> score(found, line) > 0).toList();
    List<String> commas =
        rows.stream()
            .flatMap(row -> found.cells(row).stream())
            .filter(cell -> cell.contains(","))
            .toList();
    if (found.decimal() == '.' || commas.isEmpty() || options.decimals().length() == 1) {
      return found;
    }
    boolean oneColumn = rows.stream().allMatch(row -> found.cells(row).size() == 1);
    if (oneColumn
        && options.separators().contains(",")
        && rows.stream().allMatch(row -> row.strip().matches("(?!-0,)[-+]?\\d+,(0|[1-9]\\d*)"))) {
      Dialect split = new Dialect(',', '.');
      Optional<String> header =
          lines.stream()
              .map(Line::text)
              .takeWhile(line -> score(found, line) == 0)
              .filter(line -> !line.isBlank())
              .reduce((first, last) -> last);
      if (options.inputs() == 2 || (header.isPresent() && split.cells(header.get()).size() == 2)) {
        return split;
      }
      if (header.isEmpty()) {
        throw new BadFile(
            file,
            "\""
                + rows.get(0).strip()
                + "\" may be one number or two; give --decimal comma or --separator comma");
      }
    }
    if (found.separator() != ';'
        && commas.stream().allMatch(cell -> cell.matches("[-+]?[1-9]\\d{0,2},\\d{3}"))) {
      throw new BadFile(
          file,
          "the comma in "
              + commas.get(0)
              + " may mark decimals or thousands; give --decimal comma or --decimal point");
    }
    return found;
  }

  private static Table layout(Object file, List<Line> lines, Dialect dialect) throws BadFile {
    List<List<String>> rows =
        lines.stream()
            .map(
                line ->
                    dialect.cells(
                        isComment(line.text())
                            ? COMMENT.matcher(line.text()).replaceFirst("")
                            : line.text()))
            .toList();
    List<Integer> data =
        IntStream.range(0, rows.size())
            .filter(i -> score(dialect, lines.get(i).text()) > 0)
            .boxed()
            .toList();
    Map<Integer, Long> widths =
        data.stream()
            .collect(
                Collectors.groupingBy(
                    i -> rows.get(i).size(), LinkedHashMap::new, Collectors.counting()));
    int width = Collections.max(widths.entrySet(), Map.Entry.comparingByValue()).getKey();
    if (width > Signal.MOST_COLUMNS) {
      throw new BadFile(
          file,
          "expected at most "
              + Signal.MOST_COLUMNS
              + " columns, got "
              + width
              + "; put each sample in a row of its own");
    }
    long filled =
        data.stream()
            .map(rows::get)
            .filter(row -> row.size() == width)
            .mapToLong(Table::filled)
            .max()
            .orElseThrow();
    // A number in a title is no sample, if a row of text follows it. Anything else is checked as
    // one.
    int full = data.stream().filter(i -> filled(rows.get(i)) >= filled).findFirst().orElseThrow();
    int first = full;
    for (int i = full - 1;
        i >= 0
            && (isEmpty(rows.get(i))
                || (!isComment(lines.get(i).text()) && isBrokenRow(dialect, rows.get(i), width)));
        i--) {
      first = i;
    }
    List<String> names = new ArrayList<>(Collections.nCopies(width, ""));
    boolean[] timed = new boolean[width];
    // A row of units may follow the names, so the uppermost of the headings that fit counts.
    for (int i = first - 1;
        i >= 0
            && (i == first - 1
                || (fits(rows.get(i), rows.get(full))
                    && rows.get(i).stream().allMatch(cell -> dialect.number(cell) == null)));
        i--) {
      if (i == first - 1
          && !fits(rows.get(i), rows.get(full))
          && !(rows.get(i).size() == width && !isComment(lines.get(i).text()))) {
        break;
      }
      for (int j = 0;
          j < Math.min(width, rows.get(i).size()) && (i == first - 1 || filled > 1);
          j++) {
        String name = rows.get(i).get(j);
        boolean unit = timed[j] || TimeColumn.isTimeName(name, j);
        names.set(
            j,
            unit && !names.get(j).isEmpty()
                ? name + " (" + names.get(j).replaceAll("[()\\[\\]]", "") + ")"
                : name);
        timed[j] = unit;
      }
    }
    List<Role> roles = new ArrayList<>();
    for (int j = 0; j < width; j++) {
      int column = j;
      List<String> cells =
          data.stream()
              .filter(i -> i >= full && rows.get(i).size() > column)
              .map(i -> rows.get(i).get(column))
              .toList();
      boolean stamps =
          cells.stream()
              .allMatch(cell -> dialect.number(cell) == null && STAMP.matcher(cell).matches());
      roles.add(
          isEmpty(cells) && names.get(j).isEmpty()
              ? Role.EMPTY
              : timed[j] || stamps ? Role.TIME : Role.SIGNAL);
    }
    if (!roles.contains(Role.SIGNAL)) {
      throw new BadFile(file, "its only column is headed as time, and so is no signal");
    }
    return new Table(dialect, first, names, roles);
  }

  private static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** Returns whether a heading has a cell over each column of data, and over no other. */
  private static boolean fits(List<String> heading, List<String> row) {
    return IntStream.range(0, Math.max(heading.size(), row.size()))
        .allMatch(
            j ->
                (j < heading.size() && !heading.get(j).isEmpty())
                    == (j < row.size() && !row.get(j).isEmpty()));
  }

  /** A row just above the data that looks like a spoiled sample must not pass for a heading. */
  private static boolean isBrokenRow(Dialect dialect, List<String> cells, int width) {
    boolean pandasHeading =
        cells.size() > 1
            && IntStream.range(0, cells.size())
                .allMatch(j -> cells.get(j).equals(j == 0 ? "" : "" + (j - 1)));
    return !pandasHeading
        && cells.stream().noneMatch(cell -> TimeColumn.isTimeName(cell, 0))
        && (isData(dialect, cells)
            || (cells.size() == width
                && cells.stream()
                    .anyMatch(
                        cell -> dialect.number(cell) != null || MISSING.matcher(cell).matches())));
  }
}
