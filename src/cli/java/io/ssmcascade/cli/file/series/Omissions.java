package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.file.series.Table.Role;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Tells which lines and columns of a text file are left out, and what else is in doubt. */
final class Omissions {
  /** Why a line is left out. */
  enum Reason {
    TITLE("titles or units, above the rows"),
    COMMENT("comments"),
    EMPTY("empty, and not taken as missing samples"),
    FOOTER("totals or remarks, below the rows");

    private final String words;

    Reason(String words) {
      this.words = words;
    }
  }

  /** Lines that are named for each reason. The rest are counted. */
  private static final int NAMED = 20;

  private final Object file;
  private final Notes notes;
  private final Map<Reason, List<Long>> named = new EnumMap<>(Reason.class);
  private final long[] counts = new long[Reason.values().length];

  Omissions(Object file, Notes notes) {
    this.file = file;
    this.notes = notes;
  }

  /** Leaves out the lines from {@code first} to before {@code end}. */
  @SuppressWarnings("EnumOrdinal") // It only indexes an array of this object.
  void lines(Reason reason, long first, long end) {
    for (long line = first; line < end; line++) {
      if (counts[reason.ordinal()]++ < NAMED) {
        named.computeIfAbsent(reason, key -> new ArrayList<>()).add(line);
      }
    }
  }

  /** Says all that was left out of a file, once it has been read. */
  @SuppressWarnings("EnumOrdinal")
  void tell(Reading reading) {
    named.forEach(
        (reason, lines) -> {
          long more = counts[reason.ordinal()] - lines.size();
          notes.note(
              file
                  + ": left out as "
                  + reason.words
                  + ": line "
                  + String.join(", line ", lines.stream().map(String::valueOf).toList())
                  + (more > 0 ? " and " + more + " more" : ""));
        });
    Table table = reading.table;
    columns(table, "columns that hold words", table.columnsOf(Role.WORDS));
    int lastUsed =
        IntStream.range(0, table.roles().size())
            .filter(j -> table.roles().get(j) != Role.EMPTY || !table.names().get(j).isEmpty())
            .max()
            .orElse(0);
    columns(
        table,
        "empty columns",
        table.columnsOf(Role.EMPTY).stream().filter(j -> j <= lastUsed).toList());
    if (table.roles().get(0).isTime() && TimeColumn.isDoubtfulName(table.names().get(0))) {
      notes.note(
          file
              + ": column 1, \""
              + table.names().get(0)
              + "\", is taken as time; if it is a signal, give it another name");
    }
    doubtHead(reading);
  }

  private void columns(Table table, String what, List<Integer> columns) {
    List<String> names =
        columns.stream().map(table.names()::get).filter(name -> !name.isEmpty()).toList();
    if (!columns.isEmpty()) {
      notes.note(
          file
              + ": "
              + what
              + " are left out: "
              + columns.stream().map(j -> j + 1).toList()
              + (names.isEmpty() ? "" : ", headed " + String.join(", ", names)));
    }
  }

  private void doubtHead(Reading reading) {
    List<String> names = reading.table.names();
    int heading = reading.head.heading();
    if (names.size() == 1 && heading >= 0) {
      Row row = reading.rows.get(heading);
      boolean second = heading > 0 && !row.comment() && !reading.rows.get(heading - 1).comment();
      if (names.get(0).matches(".*\\d[.,]\\d.*")) {
        notes.warn(file + ": \"" + names.get(0) + "\" is taken as a heading, and not as a sample");
      } else if (second) {
        notes.note(
            file
                + ": line "
                + row.line().number()
                + ", \""
                + names.get(0)
                + "\", is taken as the heading");
      }
    }
    if (heading < 0 && reading.explained.size() > 1) {
      Row first = reading.explained.get(0);
      if (first.has(Cell.WORD)
          && first.dialect().separator() == ' '
          && reading.explained.stream().skip(1).noneMatch(row -> row.has(Cell.WORD))) {
        notes.warn(
            file
                + ": line "
                + first.line().number()
                + " is taken as a sample, but may be a heading; if so, start it with #");
      }
      boolean counts = IntStream.range(0, names.size()).allMatch(j -> first.cell(j).equals("" + j));
      if (counts
          && (names.size() > 1
              || reading.explained.stream().skip(1).allMatch(row -> row.cell(0).contains(".")))) {
        notes.warn(
            file
                + ": line "
                + first.line().number()
                + " is taken as a sample, but may be pandas' default header; if so, save with header=False");
      }
    }
  }
}
