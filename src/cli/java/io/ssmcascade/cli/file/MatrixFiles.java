package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.arrays.MatrixMarket;
import io.ssmcascade.cli.file.arrays.NpyArray;
import io.ssmcascade.cli.file.arrays.SparseNpz;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A model with a file for each matrix, as the benchmarks of model reduction are published. The
 * files' names differ only in the letter A, B, C, D or E, which comes last or before the extension.
 * SuiteSparse leaves the letter out of A's name: rail.mtx, rail_B.mtx, rail_C.mtx.
 */
final class MatrixFiles implements Archive {
  private static final String EXTENSION = "((?:\\.(?:mtx|mm|txt|npz|npy))?)(?:\\.gz)?";
  private static final Pattern NAME =
      Pattern.compile("(.*(?=[A-E])|(?:|.*[._-])(?=[a-e]))(.)" + EXTENSION);
  private static final Pattern UNLETTERED = Pattern.compile("(.+?)(\\.(?:mtx|mm))(?:\\.gz)?");

  /** One matrix's file, with the parts of its name. */
  private record Part(Path file, String stem, String letter, String extension) {
    static Optional<Part> of(Path file) {
      Matcher name = NAME.matcher(nameOf(file));
      return name.matches()
          ? Optional.of(new Part(file, name.group(1), name.group(2), name.group(3)))
          : Optional.empty();
    }

    /** Returns a file as the A of a SuiteSparse model. */
    static Optional<Part> unlettered(Path file) {
      Matcher name = UNLETTERED.matcher(nameOf(file));
      return name.matches()
          ? Optional.of(new Part(file, name.group(1) + "_", "A", name.group(2)))
          : Optional.empty();
    }

    String matrix() {
      return letter.toUpperCase(Locale.ROOT);
    }

    boolean isCapital() {
      return letter.equals(matrix());
    }
  }

  private final Map<String, Path> files = new TreeMap<>();

  private MatrixFiles() {}

  /** Returns whether a file holds one matrix of such a model. */
  static boolean isOne(Path file) throws IOException {
    if (file.toString().matches(".*\\.(mtx|[A-E])\\.gz")) {
      return true;
    }
    FileKind kind = FileKind.of(file);
    if (kind != FileKind.NPZ) {
      return kind == FileKind.MARKET;
    }
    try (Archive archive = Archives.open(file)) {
      return SparseNpz.holdsOne(archive);
    }
  }

  /**
   * Finds the model of a folder, or the one that a file is part of. {@code ignored} has letters or
   * the names of files.
   */
  static MatrixFiles open(Path path, Set<String> ignored, Notes notes) throws IOException {
    List<Path> folder;
    try (Stream<Path> listed =
        Files.list(Files.isDirectory(path) ? path : path.toAbsolutePath().resolveSibling("."))) {
      folder =
          listed
              .filter(file -> Files.isRegularFile(file) && !ignored.contains(nameOf(file)))
              .map(Path::normalize)
              .sorted()
              .toList();
    }
    List<Part> parts = new ArrayList<>(model(path, folder));
    for (String name : ignored) {
      if (!parts.removeIf(part -> part.letter.equals(name))) {
        parts.removeIf(part -> part.letter.equalsIgnoreCase(name));
      }
    }
    Map<String, Part> byMatrix = new TreeMap<>();
    for (Part part : parts) {
      Part other = byMatrix.put(part.matrix(), part);
      if (other != null) {
        throw new BadFile(
            path,
            "both "
                + nameOf(other.file)
                + " and "
                + nameOf(part.file)
                + " may be the matrix "
                + part.matrix()
                + "; move one away, or give its name to --ignore");
      }
    }
    MatrixFiles model = new MatrixFiles();
    Part a = byMatrix.get("A");
    if (a == null) {
      throw new BadFile(path, "a model needs its A, which --ignore leaves out");
    }
    byMatrix.values().forEach(part -> model.add(part, a, notes));
    for (String matrix : List.of("D", "E")) {
      if (!byMatrix.containsKey(matrix) && ignored.stream().noneMatch(matrix::equalsIgnoreCase)) {
        warnOfUnread(folder, a, matrix, notes);
      }
    }
    return model;
  }

  /** Returns the files of the one model that a path may mean. */
  private static List<Part> model(Path path, List<Path> folder) throws BadFile {
    Map<String, List<Part>> models = new TreeMap<>();
    for (Path file : folder) {
      Part.of(file)
          .ifPresent(
              part -> models.computeIfAbsent(part.stem, stem -> new ArrayList<>()).add(part));
    }
    Set<String> lacking = new HashSet<>(models.keySet());
    lacking.removeIf(stem -> hasA(models.getOrDefault(stem, List.of())));
    for (Path file : folder) {
      Part.unlettered(file)
          .filter(a -> lacking.contains(a.stem))
          .ifPresent(a -> Objects.requireNonNull(models.get(a.stem)).add(a));
    }
    boolean whole = Files.isDirectory(path);
    List<List<Part>> meant =
        models.values().stream()
            .filter(MatrixFiles::hasA)
            .filter(
                parts ->
                    whole
                        || parts.stream().anyMatch(part -> nameOf(part.file).equals(nameOf(path))))
            .toList();
    // A name such as HEATA.mtx also looks like the A of a model with no other matrix.
    if (meant.size() > 1) {
      meant = meant.stream().filter(parts -> parts.size() > 1).toList();
    }
    if (meant.size() != 1) {
      throw new BadFile(
          path,
          meant.isEmpty()
              ? "expected a model, with its Matrix Market or SciPy files named as A.mtx, B.mtx and C.mtx, as rail.A, rail.B and rail.C, or as rail.mtx, rail_B.mtx and rail_C.mtx"
              : "this folder holds several models; name the file of one's A");
    }
    return meant.get(0);
  }

  private static boolean hasA(List<Part> parts) {
    return parts.stream().anyMatch(part -> part.matrix().equals("A"));
  }

  /** A model can do without D and E, so a file that is named unlike A's may be something else. */
  private void add(Part part, Part a, Notes notes) {
    String matrix = part.matrix();
    boolean optional = matrix.equals("D") || matrix.equals("E");
    files.put(matrix, part.file);
    if (optional && (part.isCapital() != a.isCapital() || !part.extension.equals(a.extension))) {
      String doubt =
          " is taken as the model's "
              + matrix
              + ", although it is not named like "
              + nameOf(a.file);
      notes.warn(part.file + doubt + "; --ignore " + part.letter + " leaves it out");
    }
  }

  private static void warnOfUnread(List<Path> folder, Part a, String matrix, Notes notes) {
    String start = a.stem + (a.isCapital() ? matrix : matrix.toLowerCase(Locale.ROOT)) + ".";
    for (Path file : folder) {
      if (nameOf(file).startsWith(start)) {
        notes.warn(
            file
                + " is left out, since its extension is not one that is read; if it is the model's "
                + matrix
                + ", unpack or convert it, and otherwise give --ignore "
                + matrix);
      }
    }
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }

  List<Path> files() {
    return List.copyOf(files.values());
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
