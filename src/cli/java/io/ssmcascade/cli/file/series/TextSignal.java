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
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A signal in delimited text. The whole file is checked before anything is written, and its values
 * and times wait in temporary files, so its length is known and the heap does not limit it.
 */
public final class TextSignal implements Signal {
  /** Lines, and at most characters, from which the heading and the columns are told. */
  private static final int SAMPLE_LINES = 400;

  private static final int SAMPLE_CHARACTERS = 1 << 20;

  /** The most lines that are kept of those that are no rows. */
  private static final int MOST_ASIDES = 1 << 14;

  private static final int LONGEST_ASIDE = 500;

  private final Path file;
  private final FileChannel values;
  private final FileChannel stamps;
  private final List<String> names = new ArrayList<>();
  private final List<String> timeNames = new ArrayList<>();
  private final List<Line> asides = new ArrayList<>();
  private final List<Gap> gaps = new ArrayList<>();
  private List<WordColumns.Column> wordColumns = List.of();
  private TimeColumn steps = new TimeColumn("");
  private long length;
  private String description = "";

  /** An empty column, which is left out, and the number of signals before it. */
  public record Gap(int column, String heading, int signalsBefore) {}

  private TextSignal(Path file) throws IOException {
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

  /** Reads a file to its end. */
  public static TextSignal read(Path file, TextOptions options, Notes notes) throws IOException {
    TextSignal signal = new TextSignal(file);
    try (Lines lines = new Lines(file)) {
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
    Reading reading = Detection.of(file, sample, line, options, notes);
    Table table = reading.table;
    for (int j = 0; j < table.roles().size(); j++) {
      if (table.roles().get(j).isTime()) {
        timeNames.add(table.names().get(j));
      } else if (table.roles().get(j) == Table.Role.SIGNAL) {
        names.add(table.names().get(j));
      } else if (table.roles().get(j) == Table.Role.EMPTY) {
        gaps.add(new Gap(j + 1, table.names().get(j), names.size()));
      }
    }
    Omissions omissions = new Omissions(file, notes);
    Rows rows = new Rows(reading, omissions);
    for (int i = 0; i < sample.size(); i++) {
      Row row = reading.rows.get(i);
      long number = row.line().number();
      if (reading.isEmptyBelowTitle(i)) {
        omissions.lines(Omissions.Reason.EMPTY, number, number + 1);
      } else if (i >= reading.head.firstRow()) {
        rows.add(row);
      } else if (i == reading.head.heading()) {
        asides.add(row.line());
      } else if (!row.isEmpty()) {
        rows.leaveOut(row.comment() ? Omissions.Reason.COMMENT : Omissions.Reason.TITLE, row);
      }
      rows.afterComment = row.comment();
    }
    for (; line != null; line = lines.next()) {
      rows.add(Row.of(line, table.dialect()));
    }
    rows.finish(notes);
    wordColumns = rows.words.columns();
    omissions.tell(reading);
    description =
        "text: separator "
            + (table.roles().size() > 1 ? table.dialect().separatorName() : "none")
            + ", decimal "
            + table.dialect().decimalName()
            + "; the first row, line "
            + reading.explained.get(0).line().number()
            + ", reads "
            + Arrays.toString(reading.values.get(0));
    if (lines.isEncodingGuessed()
        && String.join("", table.names()).chars().anyMatch(c -> c > 127)) {
      notes.note(file + ": the headings are not in Unicode, and are read as Windows-1252");
    }
  }

  public List<Gap> gaps() {
    return gaps;
  }

  /** Checks rows, and stores them. */
  private final class Rows {
    private final Reading reading;
    private final Table table;
    private final Omissions omissions;
    private final int[] timeColumns;
    private final int watched;
    private final boolean watching;
    private final WordColumns words;
    private final DataOutputStream numbers = output(values);
    private final DataOutputStream times = output(stamps);
    private final double[] sample = new double[names.size()];
    private final double[] sums = new double[names.size()];
    private boolean lastIsSum;
    private boolean afterComment;
    private long lastLine;

    /** The first line of a footer, which no row may follow. */
    private long footer;

    Rows(Reading reading, Omissions omissions) {
      this.reading = reading;
      this.omissions = omissions;
      table = reading.table;
      words = new WordColumns(table);
      timeColumns =
          IntStream.range(0, table.roles().size())
              .filter(j -> table.roles().get(j).isTime())
              .toArray();
      watched =
          timeColumns.length == 0
              ? table.roles().indexOf(Table.Role.SIGNAL)
              : timeColumns[timeColumns.length - 1];
      watching = !timeNames.isEmpty() || (names.size() > 1 && names.get(0).isEmpty());
      steps = new TimeColumn(table.names().get(watched));
      int first = reading.head.firstRow();
      // An empty line between the heading and a single column may be its first cell.
      lastLine =
          first > 0 && table.roles().size() == 1 && !reading.isEmptyBelowTitle(first)
              ? reading.rows.get(first - 1).line().last()
              : Long.MAX_VALUE - 1;
    }

    void add(Row row) throws IOException {
      long number = row.line().number();
      if (row.isEmpty() && !row.comment()) {
        return;
      }
      omissions.lines(Omissions.Reason.EMPTY, footer > 0 ? number : lastLine + 1, number);
      lastLine = row.line().last();
      if (table.passesOver(row, afterComment)) {
        leaveOut(Omissions.Reason.COMMENT, row);
      } else if (length > 0 && table.mayBeFooter(row) && !reading.labelsRows(row)) {
        footer = footer > 0 ? footer : number;
        leaveOut(Omissions.Reason.FOOTER, row);
      } else {
        store(row);
      }
      afterComment = row.comment();
    }

    void leaveOut(Omissions.Reason reason, Row row) {
      omissions.lines(reason, row.line().number(), row.line().number() + 1);
      if (asides.size() < MOST_ASIDES) {
        asides.add(new Line(row.line().number(), row.line().last(), shortened(row.line().text())));
      }
    }

    private void store(Row row) throws IOException {
      String fault =
          footer > 0
              ? "line " + footer + " is a total or a remark, but more rows follow it; take it out"
              : table.read(row, sample);
      fault = fault != null ? fault : words.take(row);
      if (fault != null) {
        throw new BadFile(file, fault);
      }
      lastIsSum = length > 2;
      for (int j = 0; j < sample.length; j++) {
        numbers.writeDouble(sample[j]);
        lastIsSum &= Math.abs(sample[j] - sums[j]) < 1e-9 * Math.abs(sums[j]);
        sums[j] += sample[j];
      }
      for (int j : timeColumns) {
        times.writeUTF(
            Objects.requireNonNullElse(table.dialect().number(row.cell(j)), row.cell(j)));
      }
      String time = watching ? table.dialect().number(row.cell(watched)) : null;
      if (time != null) {
        steps.add(time, row.line().number());
      } else if (watching) {
        steps.addStamp(row.cell(watched), row.line().number());
      }
      length++;
    }

    void finish(Notes notes) throws IOException {
      numbers.flush();
      times.flush();
      if (length == 0 || reading.explained.isEmpty()) {
        throw new BadFile(file, "found no row of numbers below its header");
      }
      if (lastIsSum && footer == 0 && timeNames.isEmpty()) {
        notes.warn(
            file
                + ": line "
                + lastLine
                + " is taken as a sample, but is the sum of all the others");
      }
      words.doubt().ifPresent(doubt -> notes.warn(file + ": " + doubt));
    }
  }

  /** Warns of uneven times, or of a first column that may hold times and is taken as a signal. */
  public void doubtTimes(Notes notes) {
    if (!timeNames.isEmpty()) {
      steps.fault().ifPresent(fault -> notes.warn(file + ": " + fault));
    } else if (steps.risesEvenly()) {
      notes.warn(
          file
              + ": the first column has no header and rises in equal steps, but is taken as a signal; if it is time, head it \"time\"");
    }
  }

  /** Returns whether it has a column of times that skips or goes back. */
  public boolean hasBrokenTimes() {
    return !timeNames.isEmpty() && steps.isBroken();
  }

  private static String shortened(String text) {
    return text.substring(0, Math.min(text.length(), LONGEST_ASIDE));
  }

  /** Returns the lines that are no rows: the heading, titles, comments and what closes the file. */
  public List<Line> asides() {
    return asides;
  }

  /** Returns the columns of words that were left out. */
  public List<WordColumns.Column> wordColumns() {
    return wordColumns;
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
  public Optional<String> describe() {
    return Optional.of(description);
  }

  @Override
  public OptionalDouble step() {
    return timeNames.isEmpty() ? OptionalDouble.empty() : steps.step();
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
