package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.file.series.Table.Role;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Watches the columns of words that are left out, since some words change what the numbers mean.
 */
public final class WordColumns {
  /**
   * One such column.
   *
   * @param words its first few different cells, which include an empty one if a row has none
   */
  public record Column(int index, String heading, Set<String> words) {
    /** Returns its place and its first word, to start a message. */
    public String describe() {
      String first = words.stream().filter(word -> !word.isEmpty()).findFirst().orElse("");
      return "column " + (index + 1) + " holds \"" + first + "\"";
    }
  }

  private static final int MOST_WORDS = 64;

  private static final Pattern UNIT =
      Pattern.compile("[pnuµμmckMG]?(V|A|W|Hz|s|Pa|bar|Ω|Ohm|F|H|g|m|N)");

  private final Table table;
  private final List<Column> columns = new ArrayList<>();
  private long rows;
  private long rowsWithWords;
  private @Nullable Row lastWithWords;

  WordColumns(Table table) {
    this.table = table;
    for (int j : table.columnsOf(Role.WORDS)) {
      columns.add(new Column(j, table.names().get(j), new LinkedHashSet<>()));
    }
  }

  List<Column> columns() {
    return columns;
  }

  /** Takes a row of the table, and returns why its words cannot be left out, or null. */
  @Nullable String take(Row row) {
    rows++;
    lastWithWords = null;
    for (Column column : columns) {
      String cell = row.cell(column.index);
      lastWithWords = cell.isEmpty() ? lastWithWords : row;
      if (column.words.size() < MOST_WORDS && column.words.add(cell) && mixesUnits(column, cell)) {
        return "line "
            + row.line().number()
            + ", column "
            + (column.index + 1)
            + ": the unit \""
            + cell
            + "\" differs from that of an earlier row; write all values in one unit";
      }
    }
    rowsWithWords += lastWithWords == null ? 0 : 1;
    return null;
  }

  private boolean mixesUnits(Column column, String cell) {
    Matcher unit = UNIT.matcher(cell);
    if (column.index == 0
        || table.roles().get(column.index - 1) != Role.SIGNAL
        || !unit.matches()) {
      return false;
    }
    return column.words.stream()
        .filter(word -> !word.equals(cell))
        .map(UNIT::matcher)
        .anyMatch(other -> other.matches() && other.group(1).equals(unit.group(1)));
  }

  /** Returns a warning if the last row alone has words after a blank, as "3 samples" does. */
  Optional<String> doubt() {
    if (lastWithWords == null
        || rowsWithWords > 1
        || rows < 2
        || table.dialect().separator() != ' ') {
      return Optional.empty();
    }
    return Optional.of(
        "line "
            + lastWithWords.line().number()
            + " is taken as a sample, but may be a closing remark; if so, start it with #");
  }
}
