package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.file.series.Lines.Line;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One line, cut into cells by a dialect.
 *
 * @param comment whether it starts with the mark of a comment, which its cells lack
 */
record Row(Line line, Dialect dialect, boolean comment, List<String> cells) {
  private static final Pattern COMMENT =
      Pattern.compile("\\s*(?:(?!" + Cell.ERROR + "(?:[,;|\t]| +[-+\\d]|\\s*$))#|%|//)\\s*");
  private static final Pattern RULE = Pattern.compile("\\s*#{3,}\\s*");

  static Row of(Line line, Dialect dialect) {
    String text = line.text();
    if (!text.isEmpty() && !Character.isDigit(text.charAt(0))) {
      Matcher mark = COMMENT.matcher(text);
      if (mark.lookingAt()) {
        return new Row(line, dialect, true, dialect.cells(text.substring(mark.end())));
      }
    }
    return new Row(line, dialect, false, dialect.cells(text));
  }

  /** Returns a cell, which is empty past the end of the line. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  Cell kind(int column) {
    return Cell.of(cell(column), dialect);
  }

  /** Returns the columns whose cells are of this kind. */
  List<Integer> columnsOf(Cell kind) {
    return IntStream.range(0, cells.size()).filter(j -> kind(j) == kind).boxed().toList();
  }

  boolean has(Cell kind) {
    return !columnsOf(kind).isEmpty();
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** A pair of quotes alone is no empty row, but a spreadsheet's way to write one empty cell. */
  boolean isEmpty() {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return !line.text().equals("\"\"");
  }

  /** Returns whether the line is only hashes, which may be an ornament or a cell too narrow. */
  boolean isRule() {
    return cells.size() == 1 && cell(0).startsWith("#") && RULE.matcher(line.text()).matches();
  }
}
