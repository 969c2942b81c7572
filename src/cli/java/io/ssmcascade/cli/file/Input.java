package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Where a run's signal comes from. Standard input is copied to a temporary file, so that it may be
 * in any format and its length is known.
 */
public final class Input implements Closeable {
  /** Names the file that standard input is redirected from, on systems that have it. */
  private static final Path REDIRECTED = Path.of("/dev/stdin");

  private final Path file;
  private final boolean standard;

  /** The path {@code -} is standard input. */
  public Input(Path path) throws IOException {
    standard = Signals.isStandard(path);
    file = standard ? Files.createTempFile("cascade", ".tmp") : path;
    if (standard) {
      // This also runs when the JVM is interrupted or terminated.
      file.toFile().deleteOnExit();
    }
  }

  /** Returns the files that are read, which no output may replace. */
  public List<Path> files() {
    return standard && Files.isRegularFile(REDIRECTED) ? List.of(REDIRECTED) : List.of(file);
  }

  /** Opens the signal, which must be closed before this is. */
  public Signal open(Signals.Wanted wanted, Notes notes) throws IOException {
    if (!standard) {
      return Signals.open(file, wanted, notes);
    }
    try (OutputStream copy = Files.newOutputStream(file)) {
      System.in.transferTo(copy);
    } catch (IOException e) {
      throw new BadFile(
          "standard input", "cannot copy it to " + file.getParent() + " (" + e.getMessage() + ")");
    }
    try {
      return Signals.open(file, wanted, renaming(notes));
    } catch (BadFile refusal) {
      throw new BadFile(renamed(String.valueOf(refusal.getMessage())), refusal);
    }
  }

  private Notes renaming(Notes notes) {
    return new Notes() {
      @Override
      public void warn(String message) {
        notes.warn(renamed(message));
      }

      @Override
      public void note(String message) {
        notes.note(renamed(message));
      }
    };
  }

  private String renamed(String message) {
    return message.replace(file.toString(), "standard input");
  }

  @Override
  public void close() throws IOException {
    if (standard) {
      Files.deleteIfExists(file);
    }
  }
}
