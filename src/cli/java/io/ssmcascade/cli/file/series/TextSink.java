package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes comma-separated UTF-8 with one header row. Each number reads back to the same bits. */
public final class TextSink implements Sink {
  private static final Dialect DIALECT = new Dialect(',', '.');

  /** Characters that are gathered before they are written. */
  private static final int BATCH = 1 << 16;

  /** Takes the text. */
  public interface Target {
    void write(String text) throws IOException;
  }

  private final Target target;
  private final Shape shape;
  private final Signal.@Nullable Times times;
  private final StringBuilder text = new StringBuilder();

  /** The times, if any, come before the values in each row. */
  public TextSink(Target target, Shape shape, Signal.@Nullable Times times) {
    this.target = target;
    this.shape = shape;
    this.times = times;
    Stream<String> names =
        Stream.concat(
            times == null ? Stream.empty() : times.names().stream(), shape.names().stream());
    text.append(
            names
                .map(name -> cell(DIALECT.number(name) == null ? name : "'" + name))
                .collect(Collectors.joining(",")))
        .append('\n');
  }

  /**
   * A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first.
   */
  private static String cell(String content) {
    String safe =
        !content.isEmpty() && "=+-@\t\r".indexOf(content.charAt(0)) >= 0 ? "'" + content : content;
    return safe.chars().anyMatch(c -> "\",;\t".indexOf(c) >= 0)
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }

  @Override
  public void write(double[] values, int count) throws IOException {
    for (int l = 0; l < count; l++) {
      for (String time : times == null ? List.<String>of() : times.next()) {
        text.append(DIALECT.number(time) == null ? cell(time) : time).append(',');
      }
      for (int i = 0; i < shape.columns(); i++) {
        double value = values[l * shape.columns() + i];
        (shape.single() ? text.append((float) value) : text.append(value))
            .append(i + 1 < shape.columns() ? ',' : '\n');
      }
      if (text.length() > BATCH) {
        finish();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    target.write(text.toString());
    text.setLength(0);
  }
}
