package io.ssmcascade.cli.file.series;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a text file, and the one test of whether a line is a row of them. The same test
 * judges a dialect on the first lines, and then every line of the file.
 *
 * @param names each column's heading, which may be empty
 * @param roles what each column holds
 */
record Table(Dialect dialect, List<String> names, List<Role> roles) {
  /** What a column holds. */
  enum Role {
    SIGNAL,
    /** Times, each with a digit. */
    TIME,
    /** Times in words, such as the days of the week. */
    NAMED_TIME,
    WORDS,
    /** Nothing, as after a separator that ends each line. */
    EMPTY;

    boolean isTime() {
      return this == TIME || this == NAMED_TIME;
    }
  }

  /** The longest time that is carried to the output. */
  private static final int LONGEST_TIME = 100;

  private static final String AMONG_WORDS =
      "a number in a column of words or gaps, which would be left out; write plain numbers, with NaN for each missing one, or remove the column";

  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)(?:grand |sub-?)?(?:totals?|totale|totaal|sum|summe|somme|suma|gesamt\\p{L}*|average|avg|mean|mittel(?:wert)?|durchschnitt|moyenne|promedio|итого|всего|合计|总计|合計)(?:[ :,;|\t].*)?");

  /** Returns the columns that have one role. */
  List<Integer> columnsOf(Role role) {
    return IntStream.range(0, roles.size()).filter(j -> roles.get(j) == role).boxed().toList();
  }

  /** Returns whether a line holds no sample and claims none, wherever it stands. */
  boolean passesOver(Row row, boolean afterComment) {
    return row.comment() || row.isEmpty() || (row.isRule() && (afterComment || roles.size() > 1));
  }

  /** Returns whether a line may follow the last row: a total, or a remark beside no number. */
  boolean mayBeFooter(Row row) {
    for (int j = 0; j < row.cells().size(); j++) {
      boolean label = j >= roles.size() || roles.get(j) != Role.SIGNAL || j == 0;
      String cell = row.cell(j);
      if (label
          && !cell.isEmpty()
          && Character.isLetter(cell.charAt(0))
          && TOTAL.matcher(cell).matches()) {
        return true;
      }
    }
    return roles.size() > 1
        && !row.cell(0).isEmpty()
        && Character.isLetter(row.cell(0).charAt(0))
        && row.cells().size() != roles.size()
        && !row.has(Cell.NUMBER)
        && row.kind(0) == Cell.WORD;
  }

  /** Returns why a line is no row of this table, or null if it is one and fills {@code values}. */
  @Nullable String read(Row row, double[] values) {
    for (int j = 0, count = 0; j < Math.max(row.cells().size(), roles.size()); j++) {
      String cell = row.cell(j);
      Role role = j < roles.size() ? roles.get(j) : Role.EMPTY;
      String fault =
          switch (role) {
            case SIGNAL -> readNumber(cell, values, count++);
            case TIME, NAMED_TIME -> isTime(cell, role) ? null : unexpected("time", cell);
            case WORDS -> holdsNumber(cell) ? AMONG_WORDS : null;
            case EMPTY -> cell.isEmpty() ? null : stray(j);
          };
      if (fault != null) {
        return "line " + row.line().number() + ", column " + (j + 1) + ": " + fault;
      }
    }
    return null;
  }

  private boolean holdsNumber(String cell) {
    if (cell.isEmpty() || Character.isLetter(cell.charAt(0))) {
      return false;
    }
    boolean isPrice = Character.getType(cell.charAt(0)) == Character.CURRENCY_SYMBOL;
    return dialect.number(isPrice ? cell.substring(1).strip() : cell) != null;
  }

  private String stray(int column) {
    return column < roles.lastIndexOf(Role.SIGNAL)
        ? "this column is empty in the other rows; fill each of its cells, or none"
        : "there are more cells than in the other rows";
  }

  private @Nullable String readNumber(String cell, double[] values, int at) {
    String number = dialect.number(cell);
    if (number == null) {
      return unexpected("number", cell);
    }
    values[at] = Double.parseDouble(number);
    return Double.isInfinite(values[at]) && !number.endsWith("y")
        ? "the number is too large for a double"
        : null;
  }

  private static boolean isTime(String cell, Role role) {
    return !cell.isEmpty()
        && cell.length() <= LONGEST_TIME
        && (role == Role.NAMED_TIME
            || cell.equalsIgnoreCase("nan")
            || (cell.charAt(0) != '#' && cell.chars().anyMatch(Character::isDigit)));
  }

  private static String unexpected(String what, String cell) {
    return cell.isEmpty()
        ? "the cell is empty; write a "
            + what
            + (what.equals("number")
                ? ", or NaN for a signal's missing sample, or 0 for a filter's missing coefficient"
                : "")
        : "expected a "
            + what
            + ", got \""
            + cell.substring(0, Math.min(40, cell.length()))
            + "\" (--separator and --decimal say how the file is spelled)";
  }
}
