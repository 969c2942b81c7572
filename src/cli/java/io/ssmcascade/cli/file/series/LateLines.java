package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.file.series.Lines.Line;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the lines, below a file's first ones, that tell its possible dialects apart. There are a
 * few for each dialect at most. With them added, the first lines choose as the whole file would.
 */
final class LateLines {
  /** A dialect that is still possible. */
  private static final class Candidate {
    private final Reading reading;
    private final double[] values;

    /** The candidates that have given the same numbers on every late line so far. */
    private final List<Candidate> alike = new ArrayList<>();

    private boolean reads;
    private boolean fails;
    private boolean hasFailed;

    Candidate(Reading reading) {
      this.reading = reading;
      values = new double[reading.signals()];
    }

    void take(Line line) {
      Table table = reading.table;
      Row row = Row.of(line, table.dialect());
      boolean aside = table.passesOver(row, false) || table.mayBeFooter(row);
      reads = !aside && table.read(row, values) == null;
      fails = !aside && !reads;
    }

    /** Returns whether the last line is the first that fails, or that another reads otherwise. */
    boolean learns() {
      boolean news = fails && !hasFailed;
      hasFailed |= fails;
      if (reads) {
        news |= alike.removeIf(other -> other.reads && !Arrays.equals(values, other.values));
      }
      return news;
    }
  }

  private LateLines() {}

  /** Reads on from the line numbered {@code first}, for as long as several readings remain. */
  static List<Line> of(Path file, long first, List<Reading> readings) throws IOException {
    List<Candidate> left = new ArrayList<>(readings.stream().map(Candidate::new).toList());
    left.forEach(candidate -> candidate.alike.addAll(left));
    List<Line> telling = new ArrayList<>();
    try (Lines lines = new Lines(file)) {
      for (Line line = lines.next(); line != null && left.size() > 1; line = lines.next()) {
        if (line.number() >= first && !readAlike(line.text(), left) && tells(line, left)) {
          telling.add(line);
        }
      }
    }
    return telling;
  }

  /** Whole numbers between one separator are the same under either decimal mark. */
  private static boolean readAlike(String text, List<Candidate> left) {
    char separator = left.get(0).reading.table.dialect().separator();
    return left.stream().allMatch(one -> one.reading.table.dialect().separator() == separator)
        && text.chars().noneMatch(c -> c == '.' || c == '"' || (c == ',' && c != separator));
  }

  /** Drops the candidates that fail on a line which another reads as a row. */
  private static boolean tells(Line line, List<Candidate> left) {
    left.forEach(candidate -> candidate.take(line));
    boolean news = false;
    for (Candidate candidate : left) {
      news |= candidate.learns();
    }
    if (left.stream().anyMatch(one -> one.reads) || left.stream().allMatch(one -> one.fails)) {
      news |= left.removeIf(one -> one.fails);
    }
    return news;
  }
}
