package io.ssmcascade.cli.file;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file of named arrays. Only those that are asked for are read. */
public interface Archive extends Closeable {
  static Archive open(Path file) throws IOException {
    return switch (FileKind.of(file)) {
      case NPZ -> new NpzArchive(file);
      case MAT -> new MatArchive(file);
      case NPY ->
          throw new BadFile(
              file,
              "expected a model in a .npz or .mat, got a single array; save it with numpy.savez(name, A=A, B=B, C=C)");
    };
  }

  List<String> names();

  Variable read(String name) throws IOException;

  /** Returns a hint for a file that lacks an array, if its other content suggests one. */
  String hint() throws IOException;

  /** Returns the array of this name in any letter case, preferring the case given, or null. */
  default @Nullable Variable find(String name) throws IOException {
    List<String> matches = names().stream().filter(name::equalsIgnoreCase).toList();
    return matches.isEmpty() ? null : read(matches.contains(name) ? name : matches.get(0));
  }

  default Variable require(Path file, String name) throws IOException {
    Variable found = find(name);
    if (found == null) {
      List<String> some = names().stream().limit(12).toList();
      throw new BadFile(
          file,
          "has no array named "
              + name
              + " (it holds "
              + (some.isEmpty() ? "nothing" : String.join(", ", some))
              + ")"
              + hint());
    }
    return found;
  }
}
