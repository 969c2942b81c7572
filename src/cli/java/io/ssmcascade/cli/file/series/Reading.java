package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.file.series.Lines.Line;
import io.ssmcascade.cli.file.series.Table.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first lines of a text file as one dialect reads them, and how well that explains them. */
final class Reading {
  /** Something that a reading must assume, which one without it need not. */
  enum Doubt {
    /** No heading names its columns. */
    UNNAMED,
    /** Its unnamed columns hold whole numbers with leading zeros. */
    PADDED,
    /** Marks that are commonly something else stand between thousands. */
    GROUPED,
    /** What looks like the separator of the rows is part of a cell, or is a mere blank. */
    STRAINED
  }

  private static final Pattern PADDED = Pattern.compile("[-+]?0\\d.*|-0");

  final Table table;
  final Head head;
  final List<Row> rows;
  final Set<Doubt> doubts = EnumSet.noneOf(Doubt.class);

  /** The lines that are rows of the table, with their numbers. */
  final List<Row> explained = new ArrayList<>();

  final List<double[]> values = new ArrayList<>();

  /** The lines that should be rows and are not. */
  private int faults;

  private Reading(Table table, Head head, List<Row> rows) {
    this.table = table;
    this.head = head;
    this.rows = rows;
    int signals = table.columnsOf(Role.SIGNAL).size();
    int footers = 0;
    for (int i = head.firstRow(); i < rows.size(); i++) {
      Row row = rows.get(i);
      double[] numbers = new double[signals];
      if (table.passesOver(row, i > 0 && rows.get(i - 1).comment()) || isEmptyBelowTitle(i)) {
        continue;
      }
      if (table.mayBeFooter(row) && !labelsRows(row)) {
        footers++;
      } else if (table.read(row, numbers) == null) {
        explained.add(row);
        values.add(numbers);
        faults += footers;
        footers = 0;
      } else {
        faults++;
      }
    }
    findDoubts();
  }

  /** Reads some lines, unless the dialect finds no number in them. */
  static Optional<Reading> of(List<Line> lines, Dialect dialect) {
    List<Row> rows = lines.stream().map(line -> Row.of(line, dialect)).toList();
    // The rows are the lines whose numbers stand where those of most lines do.
    Map<List<Integer>, List<Integer>> alike = new HashMap<>();
    List<Integer> most = List.of();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      List<Integer> numbers = row.comment() ? List.of() : row.columnsOf(Cell.NUMBER);
      if (!numbers.isEmpty()) {
        List<Integer> pattern = new ArrayList<>(numbers);
        row.columnsOf(Cell.STAMP).forEach(j -> pattern.add(-1 - j));
        List<Integer> same = alike.computeIfAbsent(pattern, key -> new ArrayList<>());
        same.add(i);
        boolean fuller = most.isEmpty() || weight(row) >= weight(rows.get(most.get(0)));
        most = same.size() > most.size() || (same.size() == most.size() && fuller) ? same : most;
      }
    }
    if (most.isEmpty()) {
      return Optional.empty();
    }
    List<Row> typical = most.stream().map(rows::get).toList();
    int width = typical.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
    Head head = Head.of(rows, most.get(0), width);
    List<Row> body = rows.stream().skip(head.firstRow()).filter(row -> !row.comment()).toList();
    List<Role> roles =
        IntStream.range(0, width)
            .mapToObj(j -> role(typical, body, j, head.names().get(j)))
            .toList();
    return Optional.of(new Reading(new Table(dialect, head.names(), roles), head, rows));
  }

  private static int weight(Row row) {
    return row.columnsOf(Cell.NUMBER).size() + row.columnsOf(Cell.STAMP).size();
  }

  private static Role role(List<Row> typical, List<Row> body, int column, String name) {
    Set<Cell> kinds = EnumSet.noneOf(Cell.class);
    typical.forEach(row -> kinds.add(row.kind(column)));
    if (kinds.equals(Set.of(Cell.EMPTY))) {
      return Role.EMPTY;
    }
    if (kinds.contains(Cell.STAMP) || TimeColumn.isTimeName(name, column)) {
      return kinds.contains(Cell.WORD) ? Role.NAMED_TIME : Role.TIME;
    }
    if (kinds.contains(Cell.WORD)) {
      return Role.WORDS;
    }
    // A column that is mostly gaps is a signal if it has any number at all.
    boolean numeric =
        kinds.contains(Cell.NUMBER)
            || kinds.contains(Cell.SPOILED)
            || body.stream().anyMatch(row -> row.kind(column) == Cell.NUMBER);
    return numeric ? Role.SIGNAL : Role.WORDS;
  }

  /** Below a title, a spreadsheet writes an empty row as it writes a missing value. */
  boolean isEmptyBelowTitle(int index) {
    return index > 0 && index == head.firstRow() && rows.get(index).line().text().equals("\"\"");
  }

  /** Returns whether a label such as "mean" is an ordinary one here, as the first rows have it. */
  boolean labelsRows(Row row) {
    return table.columnsOf(Role.WORDS).stream()
        .anyMatch(
            j ->
                rows.subList(head.firstRow(), rows.size() - 1).stream()
                    .filter(
                        other ->
                            !other.line().equals(row.line()) && other.cell(j).equals(row.cell(j)))
                    .anyMatch(table::mayBeFooter));
  }

  private void findDoubts() {
    char separator = table.dialect().separator();
    boolean pointsForThousands = anyNumber(cell -> table.dialect().grouping(cell) == '.');
    boolean commasForThousands = anyNumber(cell -> table.dialect().grouping(cell) == ',');
    if (!isNamed(pointsForThousands || commasForThousands)) {
      doubts.add(Doubt.UNNAMED);
      if (anyNumber(cell -> PADDED.matcher(cell).matches())) {
        doubts.add(Doubt.PADDED);
      }
    }
    if ((pointsForThousands && !anyNumber(cell -> cell.contains(",")))
        || (commasForThousands && separator == ';' && table.roles().size() > 1)
        || anyNumber(cell -> table.dialect().grouping(cell) == ' ')) {
      doubts.add(Doubt.GROUPED);
    }
    Set<Long> tabs = new HashSet<>();
    explained.forEach(row -> tabs.add(row.line().text().chars().filter(c -> c == '\t').count()));
    if ((separator == ' ' && tabs.size() == 1 && !tabs.contains(0L))
        || (!explained.isEmpty() && explained.stream().allMatch(this::hidesCells))) {
      doubts.add(Doubt.STRAINED);
    }
  }

  private boolean isNamed(boolean grouped) {
    if (head.heading() < 0) {
      return false;
    }
    if (table.roles().size() > 1) {
      return table.dialect().separator() != ' ' || !rows.get(head.heading()).comment();
    }
    String name = table.names().get(0);
    int comma = name.indexOf(',');
    return comma < 0
        ? Head.isOneName(name) && !rows.get(head.heading()).comment()
        : (!grouped || name.contains(", "))
            && !TimeColumn.isTimeName(name.substring(0, comma).strip(), 0);
  }

  /** Returns whether a cell of text, with no quotes round it, looks like several cells. */
  private boolean hidesCells(Row row) {
    return IntStream.range(0, row.cells().size())
        .filter(j -> row.kind(j) == Cell.WORD || row.kind(j) == Cell.SPOILED)
        .mapToObj(row::cell)
        .filter(cell -> !row.line().text().contains('"' + cell))
        .anyMatch(cell -> cell.matches(".*[;|\t].*|.*\\d,[-+\\d].*") || Cell.runsOnFromStamp(cell));
  }

  /** Returns whether the blanks only set words apart from one number with a decimal comma. */
  boolean hasCommasBesideWords() {
    return table.dialect().equals(new Dialect(' ', ','))
        && table.roles().get(0) == Role.SIGNAL
        && table.roles().size() > 1
        && table.columnsOf(Role.WORDS).size() == table.roles().size() - 1
        && !explained.isEmpty()
        && explained.stream().allMatch(row -> row.cell(0).matches("[^,.]*,[^,.]*"));
  }

  /** Returns whether some cell that is read as a number passes a test. */
  boolean anyNumber(Predicate<String> test) {
    return explained.stream()
        .flatMap(row -> row.columnsOf(Cell.NUMBER).stream().map(row::cell))
        .anyMatch(test);
  }

  /** Returns whether another reading explains as rows what this one passes over as titles. */
  boolean takesForTitlesTheRowsOf(Reading other) {
    return other.explainsAll()
        && !other.doubts.contains(Doubt.STRAINED)
        && other.head.firstRow() < head.firstRow()
        && other.explained.size() > explained.size();
  }

  /**
   * Returns whether its decimal commas have no decimals, and another reading cuts cells at them.
   */
  boolean hidesEmptyCellsOf(Reading other) {
    return other.table.dialect().equals(new Dialect(',', '.'))
        && !other.doubts.contains(Doubt.STRAINED)
        && explainsTheRowsOf(other)
        && anyNumber(cell -> cell.endsWith(","))
        && !anyNumber(cell -> cell.matches(".*,.+"));
  }

  /** Returns whether another reading takes the same lines for rows. */
  boolean explainsTheRowsOf(Reading other) {
    return explained.stream()
        .map(Row::line)
        .toList()
        .equals(other.explained.stream().map(Row::line).toList());
  }

  boolean explainsAll() {
    return faults == 0 && !explained.isEmpty();
  }

  boolean explainsMost() {
    return explained.size() >= faults;
  }

  int signals() {
    return table.columnsOf(Role.SIGNAL).size();
  }

  /** Returns whether this reading assumes less than another, and nothing besides. */
  boolean beats(Reading other) {
    return other.doubts.containsAll(doubts) && !doubts.containsAll(other.doubts);
  }

  /** Returns the index of the first row that another reading gives other numbers for, or −1. */
  int differsFrom(Reading other) {
    return IntStream.range(0, values.size())
        .filter(i -> i >= other.values.size() || !Arrays.equals(values.get(i), other.values.get(i)))
        .findFirst()
        .orElse(values.size() < other.values.size() ? 0 : -1);
  }

  /** Returns the options that choose this reading, for those marks in which another differs. */
  String optionsAgainst(Reading other) {
    Dialect own = table.dialect();
    boolean split =
        table.roles().size() != other.table.roles().size()
            || own.decimal() == other.table.dialect().decimal();
    return String.join(
        " ",
        Stream.of(
                split ? "--separator " + own.separatorName() : "",
                own.decimal() != other.table.dialect().decimal()
                    ? "--decimal " + own.decimalName()
                    : "")
            .filter(option -> !option.isEmpty())
            .toList());
  }
}
