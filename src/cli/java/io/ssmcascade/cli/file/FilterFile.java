package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.cli.file.series.TextSignal;
import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a filter's coefficients: {@code sos}, or {@code z}, {@code p} and {@code k}, or b with or
 * without a.
 */
final class FilterFile {
  private static final List<String> HEADINGS = List.of("b0", "b1", "b2", "a0", "a1", "a2");

  /** A longer table is a signal that was given in the place of the model. */
  private static final int MOST_SECTIONS = 4096;

  private FilterFile() {}

  /** Returns the filter, or null if the names of none are there. */
  static @Nullable SavedModel read(Path file, Archive archive, Predicate<String> has, Notes notes)
      throws IOException {
    boolean roots = has.test("z") && has.test("p") && has.test("k");
    boolean ratio =
        has.test("b")
            && has.test("a")
            && isVector(archive.require(file, "a"))
            && isVector(archive.require(file, "b"));
    boolean taps =
        has.test("b") && !has.test("a") && !has.test("c") && isVector(archive.require(file, "b"));
    if ((has.test("sos") && (roots || ratio)) || (roots && ratio)) {
      notes.note(
          file
              + ": holds several filters, of which "
              + (has.test("sos") ? "sos" : "z, p and k")
              + " is taken; --ignore NAME leaves an array out");
    }
    if (has.test("sos")) {
      return sections(
          file,
          archive.require(file, "sos"),
          has.test("g") ? archive.require(file, "g") : null,
          notes);
    }
    if (roots) {
      return roots(
          file, archive.require(file, "z"), archive.require(file, "p"), archive.require(file, "k"));
    }
    if (!ratio && !taps) {
      return null;
    }
    if (ratio && !archive.names().contains("a")) {
      notes.warn(
          file + ": there is no C, so B and A are taken as a filter's numerator and denominator");
    }
    Variable top = archive.require(file, "b");
    Variable bottom =
        ratio ? archive.require(file, "a") : Variable.byColumns("a", List.of(), i -> 1, null);
    boolean complex = top.isComplex() || bottom.isComplex();
    double[] b = complex ? top.pairs() : top.part(0);
    double[] a = complex ? bottom.pairs() : bottom.part(0);
    return complex
        ? complex(file, () -> ComplexFilters.ofTransferFunction(b, a))
        : new SavedModel.Filter(
            file,
            SavedModel.States.REAL,
            () -> StateSpace.ofTransferFunction(b, a),
            () -> ContinuousSystem.ofTransferFunction(b, a));
  }

  private static SavedModel complex(Path file, Supplier<StateSpace> digital) {
    return new SavedModel.Filter(
        file,
        SavedModel.States.COMPLEX,
        digital,
        () -> {
          throw new IllegalArgumentException(
              "a complex filter is taken as digital; for an analog one, give A, B, C and D");
        });
  }

  private static SavedModel roots(Path file, Variable zeros, Variable poles, Variable k)
      throws BadFile {
    if (k.count() != 1) {
      throw k.misfit("one number");
    }
    double[][] parts = {zeros.part(0), zeros.part(1), poles.part(0), poles.part(1), k.part(0)};
    if (k.isComplex() || !hasConjugates(parts[0], parts[1]) || !hasConjugates(parts[2], parts[3])) {
      double[][] pairs = {zeros.pairs(), poles.pairs(), k.pairs()};
      return complex(file, () -> ComplexFilters.ofZerosAndPoles(pairs[0], pairs[1], pairs[2]));
    }
    return new SavedModel.Filter(
        file,
        SavedModel.States.REAL,
        () -> StateSpace.ofZerosAndPoles(parts[0], parts[1], parts[2], parts[3], parts[4][0]),
        () ->
            ContinuousSystem.ofZerosAndPoles(parts[0], parts[1], parts[2], parts[3], parts[4][0]));
  }

  /** The real factory is the judge of which roots count as pairs. */
  private static boolean hasConjugates(double[] real, double[] imaginary) {
    try {
      StateSpace.ofZerosAndPoles(new double[0], new double[0], real, imaginary, 1);
      return true;
    } catch (IllegalArgumentException refusal) {
      return !String.valueOf(refusal.getMessage()).contains("conjugate pairs");
    }
  }

  /** Reads sections from a table of six columns, in any dialect that a signal may have. */
  static SavedModel readText(Path file, TextOptions given, Notes notes) throws IOException {
    double[] values;
    try (Signal table = table(file, given, notes)) {
      if (table.columns() != 6 || table.length() > MOST_SECTIONS) {
        throw new BadFile(
            file,
            "expected a model, which as text has a row b0 b1 b2 a0 a1 a2 for each of up to "
                + MOST_SECTIONS
                + " sections; got "
                + table.length()
                + " row(s) of "
                + table.columns()
                + " column(s). Save any other model with numpy.savez, or as a .mat");
      }
      List<String> names =
          table.names().stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
      // Some tools call the numerator a, so such headings cannot be trusted to reorder the columns.
      if (names.containsAll(HEADINGS) && !names.equals(HEADINGS)) {
        throw new BadFile(
            file,
            "expected the columns in the order b0 b1 b2 a0 a1 a2, with the numerator first; got "
                + String.join(" ", names));
      }
      values = table.read(0, (int) table.length());
    }
    int first = values.length > 6 && IntStream.range(0, 6).allMatch(j -> values[j] == j) ? 6 : 0;
    if (first > 0) {
      notes.note(file + ": the row 0 to 5 is left out, as the header that pandas writes");
    }
    int rows = (values.length - first) / 6;
    return sections(
        file,
        new Variable(
            file.toString(),
            List.of((long) rows, 6L),
            rows,
            6,
            rows,
            6,
            (i, j) -> values[first + 6 * i + j],
            null),
        null,
        notes);
  }

  /**
   * The marks that the user gave are the signal's, so they count here only if the file needs them.
   */
  private static Signal table(Path file, TextOptions given, Notes notes) throws IOException {
    TextOptions any = new TextOptions(TextOptions.ALL_SEPARATORS, TextOptions.ALL_DECIMALS, 6);
    try {
      return TextSignal.read(file, any, notes);
    } catch (BadFile ambiguous) {
      return TextSignal.read(file, new TextOptions(given.separators(), given.decimals(), 6), notes);
    }
  }

  private static boolean isVector(Variable array) {
    return array.isVector() && array.count() > 0;
  }

  private static SavedModel sections(Path file, Variable sos, @Nullable Variable g, Notes notes)
      throws BadFile {
    Variable rows = sos.columns() == 1 ? sos.transposed() : sos;
    if (rows.columns() != 6) {
      throw sos.misfit("shape (n, 6), a row b0 b1 b2 a0 a1 a2 for each section");
    }
    int parts = rows.isComplex() ? 2 : 1;
    Matrix[] both = {rows.realPart(), rows.imaginaryPart()};
    double[][] values =
        Matrix.of(rows.rows(), 6 * parts, (i, j) -> both[j % parts].get(i, j / parts)).toRows();
    if (g != null && values.length > 0) {
      notes.warn(file + ": g is taken as the gain of sos, as in MATLAB; --ignore g leaves it out");
      double gain = Arrays.stream(g.requireReal().part(0)).reduce(1, (x, y) -> x * y);
      Arrays.setAll(values[0], j -> j < 3 * parts ? gain * values[0][j] : values[0][j]);
    }
    return parts == 2
        ? complex(file, () -> ComplexFilters.ofSections(values))
        : new SavedModel.Filter(
            file,
            SavedModel.States.REAL,
            () -> StateSpace.ofSections(values),
            () -> ContinuousSystem.ofSections(values));
  }
}
