package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.file.series.Lines.Line;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A signal in delimited text. The whole file is checked before anything is written, and its values
 * and times wait in temporary files, so its length is known and the heap does not limit it.
 */
public final class TextSignal implements Signal {
  /** Lines, and at most characters, from which the layout is told. */
  private static final int SAMPLE_LINES = 400;

  private static final int SAMPLE_CHARACTERS = 1 << 20;

  /** The longest time that is carried to the output. */
  private static final int LONGEST_TIME = 100;

  private final Object file;
  private final FileChannel values;
  private final FileChannel stamps;
  private final List<String> names = new ArrayList<>();
  private final List<String> timeNames = new ArrayList<>();
  private OptionalDouble step = OptionalDouble.empty();
  private long length;

  private TextSignal(Object file) throws IOException {
    this.file = file;
    values = temporary();
    stamps = temporary();
  }

  private static FileChannel temporary() throws IOException {
    return FileChannel.open(
        Files.createTempFile("cascade", ".tmp"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Returns whether a file that starts with these bytes is text. */
  public static boolean isText(byte[] start) {
    return new String(start, Lines.encoding(start))
        .chars()
        .noneMatch(c -> c < ' ' && "\t\n\r\f\032".indexOf(c) < 0);
  }

  /** Reads a stream to its end. {@code file} names it in messages. */
  public static Signal read(Object file, InputStream in, TextOptions options, Notes notes)
      throws IOException {
    TextSignal signal = new TextSignal(file);
    try (Lines lines = new Lines(file, in)) {
      signal.load(lines, options, notes);
      return signal;
    } catch (IOException e) {
      signal.close();
      throw e;
    }
  }

  private void load(Lines lines, TextOptions given, Notes notes) throws IOException {
    List<Line> sample = new ArrayList<>();
    Line line = lines.next();
    TextOptions options = given;
    // Excel's way to name the separator.
    if (line != null && line.text().matches("(?i)\"?sep=[^\"]\"?")) {
      options =
          new TextOptions(
              line.text().replace("\"", "").substring(4), given.decimals(), given.inputs());
      line = lines.next();
    }
    for (int size = 0;
        line != null && sample.size() < SAMPLE_LINES && size < SAMPLE_CHARACTERS;
        line = lines.next()) {
      if (!line.text().isBlank()) {
        sample.add(line);
        size += line.text().length();
      }
    }
    Table table = Table.of(file, sample, options);
    for (int j = 0; j < table.roles().size(); j++) {
      if (table.roles().get(j) != Table.Role.EMPTY) {
        (table.roles().get(j) == Table.Role.TIME ? timeNames : names).add(table.names().get(j));
      }
    }
    int watched =
        timeNames.isEmpty()
            ? table.roles().indexOf(Table.Role.SIGNAL)
            : table.roles().lastIndexOf(Table.Role.TIME);
    Rows rows = new Rows(table, watched);
    int first = table.firstRow();
    // Below a title, a spreadsheet writes an empty row as it writes a missing value.
    if (first > 0 && sample.get(first).text().equals("\"\"")) {
      notes.warn(
          file
              + ": line "
              + sample.get(first++).number()
              + " is taken as an empty row, and not as a missing sample");
    }
    for (Line early : sample.subList(first, sample.size())) {
      rows.add(early);
    }
    for (; line != null; line = lines.next()) {
      rows.add(line);
    }
    rows.finish(notes);
    if (!table.dialect().labels().isEmpty()) {
      notes.note(
          file
              + ": columns that hold words are left out: "
              + table.dialect().labels().stream().sorted().map(j -> j + 1).toList());
    }
    if (names.size() == 1 && names.get(0).matches(".*\\d[.,]\\d.*")) {
      notes.warn(file + ": \"" + names.get(0) + "\" is taken as a heading, and not as a sample");
    }
    if (lines.isEncodingGuessed()
        && String.join("", table.names()).chars().anyMatch(c -> c > 127)) {
      notes.note(file + ": the headings are not in Unicode, and are read as Windows-1252");
    }
  }

  /** Checks rows, and stores them. */
  private final class Rows {
    private final Table table;
    private final int watched;
    private final boolean watching;
    private final TimeColumn steps;
    private final DataOutputStream numbers = output(values);
    private final DataOutputStream times = output(stamps);

    Rows(Table table, int watched) {
      this.table = table;
      this.watched = watched;
      watching = !timeNames.isEmpty() || (names.size() > 1 && names.get(0).isEmpty());
      steps = new TimeColumn(table.names().get(watched));
    }

    void add(Line line) throws IOException {
      List<String> cells =
          Table.isComment(line.text()) ? List.of() : table.dialect().cells(line.text());
      if (Table.isEmpty(cells) && !line.text().equals("\"\"")) {
        return;
      }
      for (int j = 0; j < Math.max(cells.size(), table.roles().size()); j++) {
        String cell = j < cells.size() ? cells.get(j) : "";
        Table.Role role = j < table.roles().size() ? table.roles().get(j) : Table.Role.EMPTY;
        if ((role == Table.Role.EMPTY) != cell.isEmpty()) {
          throw bad(
              line,
              j,
              cell.isEmpty()
                  ? "the cell is empty; write a number, or NaN"
                  : "there are more cells than in the other rows");
        }
        if (role != Table.Role.EMPTY) {
          add(line, j, role, cell);
        }
      }
      length++;
    }

    private void add(Line line, int j, Table.Role role, String cell) throws IOException {
      String number = table.dialect().number(cell);
      if (role == Table.Role.TIME ? cell.length() > LONGEST_TIME : number == null) {
        throw bad(
            line,
            j,
            "expected a "
                + (role == Table.Role.TIME ? "time" : "number")
                + ", got \""
                + cell.substring(0, Math.min(40, cell.length()))
                + "\" (--separator and --decimal say how the file is spelled)");
      }
      if (role == Table.Role.TIME) {
        times.writeUTF(number == null ? cell : number);
      } else {
        double value = Double.parseDouble(Objects.requireNonNull(number));
        if (Double.isInfinite(value) && !number.endsWith("y")) {
          throw bad(line, j, "the number is too large for a double");
        }
        numbers.writeDouble(value);
      }
      if (watching && j == watched && number != null) {
        steps.add(number, line.number());
      } else if (watching && j == watched) {
        steps.addStamp(cell, line.number());
      }
    }

    private BadFile bad(Line line, int column, String cause) {
      return new BadFile(file, "line " + line.number() + ", column " + (column + 1) + ": " + cause);
    }

    void finish(Notes notes) throws IOException {
      numbers.flush();
      times.flush();
      if (!timeNames.isEmpty()) {
        step = steps.step();
        steps.fault().ifPresent(fault -> notes.warn(file + ": " + fault));
      } else if (watching && steps.risesEvenly()) {
        notes.warn(
            file
                + ": the first column has no header and rises in equal steps, but is taken as a signal; if it is time, head it \"time\"");
      }
    }
  }

  private static DataOutputStream output(FileChannel channel) {
    return new DataOutputStream(
        new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16));
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public int columns() {
    return names.size();
  }

  @Override
  public double[] read(long from, int count) throws IOException {
    double[] piece = new double[count * columns()];
    ByteBuffer bytes = ByteBuffer.allocate(piece.length * Double.BYTES);
    while (bytes.hasRemaining()) {
      if (values.read(bytes, from * columns() * Double.BYTES + bytes.position()) < 0) {
        throw new BadFile(file, "its temporary copy was cut short");
      }
    }
    bytes.flip().asDoubleBuffer().get(piece);
    return piece;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public OptionalDouble step() {
    return step;
  }

  @Override
  public Optional<Times> times() throws IOException {
    if (timeNames.isEmpty()) {
      return Optional.empty();
    }
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(stamps.position(0))));
    return Optional.of(
        new Times() {
          @Override
          public List<String> names() {
            return timeNames.stream().map(name -> name.isEmpty() ? "time" : name).toList();
          }

          @Override
          public List<String> next() throws IOException {
            List<String> cells = new ArrayList<>();
            while (cells.size() < timeNames.size()) {
              cells.add(in.readUTF());
            }
            return cells;
          }
        });
  }

  @Override
  public void close() throws IOException {
    try (stamps) {
      values.close();
    }
  }
}
