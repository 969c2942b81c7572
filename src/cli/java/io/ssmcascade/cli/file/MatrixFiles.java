package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.arrays.MatrixMarket;
import io.ssmcascade.cli.file.arrays.NpyArray;
import io.ssmcascade.cli.file.arrays.SparseNpz;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A model with a file for each matrix, as the benchmarks of model reduction are published. The
 * files' names differ only in the letter A, B, C, D or E, which comes last or before the extension.
 */
final class MatrixFiles implements Archive {
  private static final Pattern NAME =
      Pattern.compile("(?:(.*)([A-E])|(|.*[._-])([a-e]))(?:\\.(?:mtx|mm|txt|npz|npy))?(?:\\.gz)?");

  private final Map<String, Path> files;

  private MatrixFiles(Map<String, Path> files) {
    this.files = files;
  }

  /** Finds the model of a folder, or the one that a file is part of. */
  static Archive open(Path path) throws IOException {
    boolean whole = Files.isDirectory(path);
    Map<String, Map<String, Path>> models = new TreeMap<>();
    try (Stream<Path> listed =
        Files.list(whole ? path : path.toAbsolutePath().resolveSibling("."))) {
      for (Path file : listed.filter(Files::isRegularFile).sorted().toList()) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (name.matches() && (whole || stem(path).equals(stem(file)))) {
          String letter =
              Objects.requireNonNullElse(name.group(2), name.group(4)).toUpperCase(Locale.ROOT);
          Path other =
              models
                  .computeIfAbsent(stem(file).orElseThrow(), stem -> new TreeMap<>())
                  .put(letter, file.normalize());
          if (other != null) {
            throw new BadFile(
                path,
                "both "
                    + other.getFileName()
                    + " and "
                    + file.getFileName()
                    + " may be the matrix "
                    + letter
                    + "; move one away");
          }
        }
      }
    }
    models.values().removeIf(model -> !model.containsKey("A"));
    if (models.size() != 1) {
      throw new BadFile(
          path,
          models.isEmpty()
              ? "expected a model, with its Matrix Market or SciPy files named as A.mtx, B.mtx and C.mtx, or as rail.A, rail.B and rail.C"
              : "this folder holds several models; name the file of one's A");
    }
    return new MatrixFiles(models.values().iterator().next());
  }

  private static Optional<String> stem(Path file) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    return name.matches()
        ? Optional.of(Objects.requireNonNullElse(name.group(1), name.group(3)))
        : Optional.empty();
  }

  @Override
  public List<String> names() {
    return List.copyOf(files.keySet());
  }

  @Override
  public Variable read(String name) throws IOException {
    Path file = Objects.requireNonNull(files.get(name));
    FileKind kind = file.toString().endsWith(".gz") ? FileKind.MARKET : FileKind.of(file);
    if (kind != FileKind.NPY) {
      return kind == FileKind.NPZ ? SparseNpz.read(file) : MatrixMarket.read(file);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return NpyArray.read(file.toString(), in, Files.size(file));
    }
  }

  @Override
  public String hint() {
    return "; put its file beside that of A, under the same name but for the letter";
  }

  @Override
  public void close() {
    // Each file is closed once it has been read.
  }
}
