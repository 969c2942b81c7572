package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import io.ssmcascade.cli.file.arrays.ArraySink;
import io.ssmcascade.cli.file.series.TextSink;
import io.ssmcascade.cli.file.series.WavSink;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where a run's output goes, in the format that its name picks. Files appear only on commit. */
public final class Output implements Closeable {
  private final Path path;
  private final @Nullable OutputFile file;
  private final PrintWriter standard;

  /** The path {@code -} is text on {@code standard}. */
  public Output(Path path, List<Path> inputs, PrintWriter standard) throws IOException {
    this.path = path;
    this.standard = standard;
    file = Signals.isStandard(path) ? null : OutputFile.create(path, inputs);
  }

  /** Gives the format of a WAV file, or refuses. */
  public interface Sound {
    WavSink.Format format() throws BadFile;
  }

  /** Starts the output, beside any column of times. */
  public Sink open(Sink.Shape shape, Signal.@Nullable Times times, Sound sound, Notes notes)
      throws IOException {
    OutputFile out = file;
    if (out == null) {
      return new TextSink(this::print, shape, times);
    }
    if (times != null && !extension(path).equals(".csv")) {
      notes.note(
          path
              + ": leaves out the column of times, "
              + String.join(", ", times.names())
              + "; a .csv keeps it");
    }
    return switch (extension(path)) {
      case ".csv" ->
          new TextSink(text -> out.write(StandardCharsets.UTF_8.encode(text)), shape, times);
      case ".wav" -> new WavSink(path, out, shape, sound.format(), notes);
      case ".mat" -> ArraySink.mat(path, out, shape);
      default -> {
        warnOfName(path, ".npy", notes);
        yield ArraySink.npy(out, shape);
      }
    };
  }

  /** Warns if a file's extension promises another format than the one that is written. */
  public static void warnOfName(Path file, String written, Notes notes) {
    String extension = extension(file);
    if (!extension.equals(written) && extension.matches("\\.\\d*[a-z].*")) {
      notes.warn(file + ": it is written in the " + written + " format, whatever its name says");
    }
  }

  private static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
  }

  private void print(String text) throws BadFile {
    standard.print(text);
    if (standard.checkError()) {
      throw new BadFile("standard output", "cannot write");
    }
  }

  public void commit() throws IOException {
    if (file != null) {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
