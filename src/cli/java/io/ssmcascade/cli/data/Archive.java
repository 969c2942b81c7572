package io.ssmcascade.cli.data;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file of named arrays. Only those that are asked for are read. */
public interface Archive extends Closeable {
  List<String> names();

  Variable read(String name) throws IOException;

  /** Returns the fields of a struct, or null if this is no single struct. */
  default @Nullable Archive fields(String name) throws IOException {
    return null;
  }

  /** Returns a hint for a file that lacks an array, if its other content suggests one. */
  String hint() throws IOException;

  /** Returns how this name is spelled here, in any letter case, preferring the one given. */
  default Optional<String> spelling(String name) {
    return names().contains(name)
        ? Optional.of(name)
        : names().stream().filter(name::equalsIgnoreCase).findFirst();
  }

  /** Returns the array of this name in any letter case, or null. */
  default @Nullable Variable find(String name) throws IOException {
    Optional<String> spelled = spelling(name);
    return spelled.isEmpty() ? null : read(spelled.get());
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
