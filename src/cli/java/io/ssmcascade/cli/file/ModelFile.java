package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads A, B, C, D and E as users save them: vectors either way round, and D scalar or absent. */
public final class ModelFile {
  private final Path file;
  private final ComplexModes.@Nullable Output modes;
  private final Set<String> ignored;
  private final Notes notes;
  private final boolean continuous;
  private final List<Path> files = new ArrayList<>();

  /**
   * {@code ignored} names the arrays that are no part of the model, and {@code continuous} is what
   * the user takes it for.
   */
  public ModelFile(
      Path file,
      ComplexModes.@Nullable Output modes,
      Set<String> ignored,
      boolean continuous,
      Notes notes) {
    this.continuous = continuous;
    this.file = file;
    this.modes = modes;
    this.ignored = ignored;
    this.notes = notes;
  }

  /**
   * Returns the model, from the file's own arrays or from the fields of its one struct that has
   * one.
   */
  public SavedModel read(TextOptions text) throws IOException {
    if (Files.isDirectory(file) || MatrixFiles.isOne(file)) {
      MatrixFiles matrices = MatrixFiles.open(file, ignored, notes);
      files.addAll(matrices.files());
      return read(matrices);
    }
    files.add(file);
    return switch (FileKind.of(file)) {
      case TEXT -> new FilterText(file, continuous, notes).read(text);
      case NPY -> FilterFile.readArray(file, continuous, notes);
      case WAV -> FilterFile.readSound(file, notes);
      case NPZ, MAT, HDF5, MARKET -> read(Archives.open(file));
    };
  }

  /** Returns the files that the model was read from. */
  public List<Path> files() {
    return List.copyOf(files);
  }

  private SavedModel read(Archive archive) throws IOException {
    try (archive) {
      SavedModel model = modelIn(archive);
      for (String name : model == null ? archive.names() : List.<String>of()) {
        Archive fields = ignored.contains(name) ? null : archive.fields(name);
        SavedModel found = fields == null ? null : modelIn(WithAux.of(fields));
        if (found != null && model != null) {
          throw new BadFile(
              file,
              "holds several structs with a model, such as "
                  + name
                  + "; leave out the others with --ignore NAME");
        }
        model = found == null ? model : found;
      }
      // With no model, reading the matrices says which one is missing.
      return model == null ? matrices(new Without(archive, ignored)) : model;
    } catch (IllegalArgumentException e) {
      throw new BadFile(file, String.valueOf(e.getMessage()));
    }
  }

  /** SuiteSparse's struct has A, and the other matrices in its field {@code aux}. */
  private record WithAux(Archive own, Archive aux) implements Archive {
    static Archive of(Archive own) throws IOException {
      Archive aux = own.names().contains("aux") ? own.fields("aux") : null;
      return aux == null ? own : new WithAux(own, aux);
    }

    @Override
    public List<String> names() {
      return Stream.concat(own.names().stream(), aux.names().stream()).distinct().toList();
    }

    @Override
    public Variable read(String name) throws IOException {
      return (own.names().contains(name) ? own : aux).read(name);
    }

    @Override
    public String hint() throws IOException {
      return own.hint();
    }

    @Override
    public void close() {
      // The whole archive is closed by its owner.
    }
  }

  /** An archive less some of its arrays. */
  private record Without(Archive all, Set<String> ignored) implements Archive {
    @Override
    public List<String> names() {
      return all.names().stream().filter(name -> !ignored.contains(name)).toList();
    }

    @Override
    public Variable read(String name) throws IOException {
      return all.read(name);
    }

    @Override
    public String hint() throws IOException {
      return all.hint() + "; a filter is sos, or b with or without a, or z, p and k";
    }

    @Override
    public void close() {
      // The whole archive is closed by its owner.
    }
  }

  private @Nullable SavedModel modelIn(Archive all) throws IOException {
    Archive archive = new Without(all, ignored);
    Predicate<String> has = name -> archive.spelling(name).isPresent();
    SavedModel model =
        has.test("A") && has.test("B") && has.test("C")
            ? matrices(archive)
            : FilterFile.read(file, archive, has, notes);
    for (String name : model == null ? List.<String>of() : List.of("Ts", "dt")) {
      checkSampleTime(archive, name);
    }
    return model;
  }

  /** MATLAB's Ts and python-control's dt are 0 for a continuous model, and otherwise its step. */
  private void checkSampleTime(Archive archive, String name) throws IOException {
    Variable time;
    try {
      time = archive.find(name);
    } catch (BadFile somethingElse) {
      return;
    }
    if (time == null || time.count() != 1) {
      return;
    }
    String spelled = archive.spelling(name).orElseThrow();
    double step = time.real().at(0, 0);
    if (step == 0 && !continuous) {
      throw new BadFile(
          file,
          spelled
              + " = 0 says that the model is continuous; give --dt STEP, or else --ignore "
              + spelled);
    }
    if (step != 0 && continuous && name.equals("Ts")) {
      notes.warn(
          file
              + ": "
              + spelled
              + " = "
              + step
              + " may say that the model is discrete already, but --dt discretizes it");
    }
  }

  /** Returns the matrices, with any mass matrix solved for. */
  private SavedModel matrices(Archive archive) throws IOException {
    Variable saved = archive.require(file, "A");
    Variable a = square(saved);
    int m = a.rows();
    Variable b = withRows(archive.require(file, "B"), m, "rows");
    Variable c = withRows(archive.require(file, "C").transposed(), m, "columns").transposed();
    Variable given =
        optional(
            archive,
            "D",
            d ->
                m == 0
                    ? d.requireReal().realPart()
                    : feedthrough(d, c.rows(), b.columns()).realPart());
    if (m == 0 && given != null) {
      Matrix d = given.requireReal().realPart();
      return new SavedModel.Matrices(
          ContinuousSystem.of(zero(0, 0), zero(0, d.columns()), zero(d.rows(), 0), d),
          SavedModel.States.REAL);
    }
    Variable d = feedthrough(given, c.rows(), b.columns());
    Variable mass =
        optional(
            archive,
            "E",
            e -> {
              if (e.isVector() && !saved.isVector()) {
                throw e.misfit("a matrix");
              }
              return mass(e, m).realPart();
            });
    if (mass != null && mass.count() == 0) {
      mass = null;
    }
    boolean modal = modes != null || a.isComplex() || b.isComplex() || c.isComplex();
    boolean plain = mass == null && !d.isComplex();
    if (modes != null && !plain) {
      throw new BadFile(
          file, "with --modes, a model has a real D and no mass matrix E; solve for it first");
    }
    ComplexModes real = modal && plain ? ComplexModel.read(file, a, b, c, modes, notes) : null;
    if (real != null) {
      return new SavedModel.Matrices(real.continuous(d.realPart()), SavedModel.States.MODES);
    }
    boolean complex = modal || d.isComplex() || (mass != null && mass.isComplex());
    Reading part = complex ? Variable::interleaved : Variable::realPart;
    ContinuousSystem system = ContinuousSystem.of(part.of(a), part.of(b), part.of(c), part.of(d));
    return new SavedModel.Matrices(
        mass == null ? system : system.withMassMatrix(part.of(mass(mass, m))),
        complex ? SavedModel.States.COMPLEX : SavedModel.States.REAL);
  }

  /** Makes a matrix of an array, or refuses it. */
  private interface Reading {
    Matrix of(Variable array) throws BadFile;
  }

  /**
   * Finds D or E. In another letter case than A's, it may be something else in a whole workspace.
   */
  private @Nullable Variable optional(Archive archive, String name, Reading reading)
      throws IOException {
    String spelled = archive.spelling(name).orElse(null);
    if (spelled == null || spelled.equals(name) == archive.names().contains("A")) {
      return archive.find(name);
    }
    Variable array;
    try {
      array = archive.read(spelled);
      reading.of(
          array.isComplex() && !archive.require(file, "A").isComplex()
              ? array.requireReal()
              : array);
    } catch (BadFile somethingElse) {
      notes.note(
          file + ": " + spelled + " is ignored, since it is plainly not the model's " + name);
      return null;
    }
    notes.warn(
        file
            + ": "
            + spelled
            + " is taken as the model's "
            + name
            + ", although its letter case is not A's; --ignore "
            + spelled
            + " leaves it out");
    return array;
  }

  /** A vector stands for a diagonal. */
  private static Variable square(Variable a) throws BadFile {
    if (a.rows() != a.columns() && !a.isVector()) {
      throw a.misfit("a square matrix, or a vector for a diagonal one");
    }
    return a.rows() == a.columns() ? a : a.asDiagonal((int) a.count());
  }

  private static Variable mass(Variable e, int m) throws BadFile {
    Variable square = square(e);
    if (square.rows() != m) {
      throw e.misfit("a mass matrix of A's shape (" + m + ", " + m + ")");
    }
    return square;
  }

  private static Variable withRows(Variable matrix, int m, String what) throws BadFile {
    if (matrix.rows() != m
        && !(matrix.isVector() && matrix.columns() == m)
        && !(m == 0 && matrix.count() == 0)) {
      throw matrix.misfit(m + " " + what + ", one for each state");
    }
    return matrix.rows() == m ? matrix : matrix.transposed();
  }

  /** With as many inputs as outputs, a scalar or a vector is a diagonal, as in D * u. */
  private static Variable feedthrough(@Nullable Variable d, int q, int p) throws BadFile {
    if (d == null
        || d.count() == 0
        || (d.count() == 1 && d.real().at(0, 0) == 0 && !d.isComplex())) {
      return new Variable("D", List.of(), q, p, 0, 0, (i, j) -> 0, null);
    }
    if (d.rows() == q && d.columns() == p) {
      return d;
    }
    if (d.isVector() && d.rows() == p && d.columns() == q) {
      return d.transposed();
    }
    if (p == q && d.isVector() && (d.count() == 1 || d.count() == p)) {
      return d.asDiagonal(p);
    }
    throw d.misfit("shape (" + q + ", " + p + "), outputs by inputs");
  }

  private static Matrix zero(int rows, int columns) {
    return Matrix.banded(rows, columns, 0, 0, (i, j) -> 0);
  }
}
