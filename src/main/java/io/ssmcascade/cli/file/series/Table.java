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
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    List<Dialect> dialects = new ArrayList<>();
    for (char separator : options.separators().toCharArray()) {
      for (char decimal : options.decimals().toCharArray()) {
        dialects.add(new Dialect(separator, decimal));
      }
    }
    Dialect best = best(dialects, lines);
    if (best == null) {
      best = best(dialects.stream().map(dialect -> withLabels(dialect, lines)).toList(), lines);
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

  private static @Nullable Dialect best(List<Dialect> dialects, List<Line> lines) {
    Dialect best = null;
    long most = 0;
    for (Dialect dialect : dialects) {
      long score = lines.stream().mapToLong(line -> score(dialect, line.text())).sum();
      if (score > most) {
        best = dialect;
        most = score;
      }
    }
    return best;
  }

  /** Finds the columns that hold a word, or nothing, in each of the rows with a number. */
  private static Dialect withLabels(Dialect dialect, List<Line> lines) {
    List<List<String>> rows =
        lines.stream()
            .map(line -> dialect.cells(line.text()))
            .filter(cells -> cells.stream().anyMatch(cell -> dialect.number(cell) != null))
            .toList();
    Set<Integer> labels =
        IntStream.range(0, rows.size() < 2 ? 0 : rows.get(rows.size() - 1).size())
            .filter(
                j ->
                    rows.stream()
                        .allMatch(
                            row ->
                                j >= row.size()
                                    || row.get(j).isEmpty()
                                    || Character.isLetter(row.get(j).charAt(0))))
            .boxed()
            .collect(Collectors.toSet());
    return new Dialect(dialect.separator(), dialect.decimal(), labels);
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
    List<List<String>> above = new ArrayList<>(rows.subList(0, first));
    // A title or a comment is a heading only if it has the right cells.
    if (first > 0
        && !fits(rows.get(first - 1), rows.get(full))
        && (rows.get(first - 1).size() != width || isComment(lines.get(first - 1).text()))) {
      above.clear();
    }
    List<String> names = headings(dialect, above, rows.get(full), width);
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
              : TimeColumn.isTimeName(names.get(j), j) || stamps ? Role.TIME : Role.SIGNAL);
    }
    if (!roles.contains(Role.SIGNAL)) {
      throw new BadFile(file, "its only column is headed as time, and so is no signal");
    }
    return new Table(dialect, first, names, roles);
  }

  /** Takes the names from the last row above the data, or from the one before if that has units. */
  private static List<String> headings(
      Dialect dialect, List<List<String>> above, List<String> row, int width) {
    List<String> names = new ArrayList<>(Collections.nCopies(width, ""));
    int last = above.size() - 1;
    for (int j = 0; last >= 0 && j < Math.min(width, above.get(last).size()); j++) {
      names.set(
          j, width == 1 && above.get(last).get(j).contains(": ") ? "" : above.get(last).get(j));
    }
    if (last > 0
        && filled(row) > 1
        && fits(above.get(last - 1), row)
        && above.get(last - 1).stream().allMatch(cell -> dialect.number(cell) == null)
        && !names.get(0).matches("(?i)t(ime.*)?")) {
      for (int j = 0; j < Math.min(width, above.get(last - 1).size()); j++) {
        String name = above.get(last - 1).get(j);
        String unit = names.get(j).replaceAll("[()\\[\\]]", "");
        boolean time = TimeColumn.isTimeName(name, j) || TimeColumn.isTimeName(unit, j);
        // A column of times keeps its unit, unless that is no unit that is known.
        String withUnit = (TimeColumn.isTimeName(name, j) ? name : "time") + " (" + unit + ")";
        names.set(
            j, time && TimeColumn.isTimeName(withUnit, j) && !unit.matches("-?") ? withUnit : name);
      }
    }
    return names;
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
                && (cells.stream().anyMatch(cell -> dialect.number(cell) != null)
                    || cells.stream().allMatch(cell -> MISSING.matcher(cell).matches()))));
  }
}
