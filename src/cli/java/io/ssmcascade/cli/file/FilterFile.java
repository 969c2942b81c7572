package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.arrays.NpyArray;
import io.ssmcascade.cli.file.series.WavSignal;
import io.ssmcascade.model.ComplexFilters;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a filter's coefficients: {@code sos}, or {@code z}, {@code p} and {@code k}, or b with or
 * without a.
 */
final class FilterFile {
  /** What MATLAB calls the gain of sections. */
  private static final List<String> GAINS = List.of("g", "ScaleValues");

  /** These may be the gain too, or a design's parameter, or anything else in a workspace. */
  private static final List<String> DOUBTFUL_GAINS = List.of("k", "gain", "scale");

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
      return sections(file, archive.require(file, "sos"), gain(file, archive, roots, notes));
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
        : ofPolynomials(file, b, a);
  }

  static SavedModel ofPolynomials(Path file, double[] b, double[] a) {
    return new SavedModel.Filter(
        file,
        SavedModel.States.REAL,
        () -> StateSpace.ofTransferFunction(b, a),
        () -> ContinuousSystem.ofTransferFunction(b, a));
  }

  static SavedModel ofSections(Path file, double[][] sos) {
    return new SavedModel.Filter(
        file,
        SavedModel.States.REAL,
        () -> StateSpace.ofSections(sos),
        () -> ContinuousSystem.ofSections(sos));
  }

  /** Reads a single array: sections, or impulse responses along its longer side. */
  static SavedModel readArray(Path file, boolean analog, Notes notes) throws IOException {
    Variable array;
    try (InputStream in = Files.newInputStream(file)) {
      array = NpyArray.read(file.toString(), in, Files.size(file));
    }
    if (array.count() == 0
        || (array.rows() == array.columns() && array.rows() > 1 && array.rows() != 6)) {
      throw array.misfit(
          "sections or an impulse response; save any other model with numpy.savez(name, A=A, B=B, C=C)");
    }
    if (array.isVector() && array.isComplex()) {
      double[] taps = array.pairs();
      notes.note(file + ": read as a complex impulse response of " + array.count() + " taps");
      return complex(file, () -> ComplexFilters.ofTransferFunction(taps, new double[] {1, 0}));
    }
    boolean across = array.columns() > array.rows() && array.columns() != 6;
    Variable table = across ? array.requireReal() : array.requireReal().transposed();
    double[][] columns = new double[table.rows()][table.columns()];
    for (int j = 0; j < columns.length; j++) {
      int column = j;
      Arrays.setAll(columns[j], i -> table.real().at(column, i));
    }
    return new BareTable(file, analog, notes)
        .read(new Coefficients(List.of(columns)), OptionalDouble.empty());
  }

  /** Reads an impulse response from each channel of a WAV file. */
  static SavedModel readSound(Path file, Notes notes) throws IOException {
    try (Signal sound = WavSignal.open(file, notes)) {
      return new BareTable(file, false, notes)
          .responses(Coefficients.of(file, sound), sound.step());
    }
  }

  /** Returns the gain that is saved beside sections. With {@code roots}, k is theirs. */
  private static double gain(Path file, Archive archive, boolean roots, Notes notes)
      throws IOException {
    String taken =
        GAINS.stream().flatMap(name -> archive.spelling(name).stream()).findFirst().orElse(null);
    if (taken != null) {
      notes.warn(
          file
              + ": "
              + taken
              + " is taken as the gain of sos, as in MATLAB; --ignore "
              + taken
              + " leaves it out");
      return product(archive.read(taken).requireReal());
    }
    for (String name : DOUBTFUL_GAINS) {
      String spelled = roots && name.equals("k") ? null : archive.spelling(name).orElse(null);
      if (spelled != null && mayBeGain(archive, spelled)) {
        throw new BadFile(
            file,
            spelled
                + " may be the gain of sos; save it as g if it is, and otherwise give --ignore "
                + spelled);
      }
    }
    return 1;
  }

  private static boolean mayBeGain(Archive archive, String name) throws IOException {
    try {
      return product(archive.read(name)) != 1;
    } catch (BadFile somethingElse) {
      return false;
    }
  }

  private static double product(Variable factors) throws BadFile {
    return Arrays.stream(factors.part(0)).reduce(1, (x, y) -> x * y);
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

  private static boolean isVector(Variable array) {
    return array.isVector() && array.count() > 0;
  }

  private static SavedModel sections(Path file, Variable sos, double gain) throws BadFile {
    Variable rows = sos.columns() == 1 ? sos.transposed() : sos;
    if (rows.columns() != 6) {
      throw sos.misfit("shape (n, 6), a row b0 b1 b2 a0 a1 a2 for each section");
    }
    int parts = rows.isComplex() ? 2 : 1;
    Matrix[] both = {rows.realPart(), rows.imaginaryPart()};
    double[][] values =
        Matrix.of(rows.rows(), 6 * parts, (i, j) -> both[j % parts].get(i, j / parts)).toRows();
    if (values.length > 0) {
      Arrays.setAll(values[0], j -> j < 3 * parts ? gain * values[0][j] : values[0][j]);
    }
    return parts == 2
        ? complex(file, () -> ComplexFilters.ofSections(values))
        : ofSections(file, values);
  }
}
