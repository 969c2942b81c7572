package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.StateSpace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a filter's coefficients: {@code sos}, or {@code z}, {@code p} and {@code k}, or b and a.
 */
final class FilterFile {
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
    if ((has.test("sos") && (roots || ratio)) || (roots && ratio)) {
      notes.note(
          file
              + ": holds several filters, of which "
              + (has.test("sos") ? "sos" : "z, p and k")
              + " is taken; --ignore NAME leaves an array out");
    }
    if (has.test("sos")) {
      double[][] sos = sections(archive.require(file, "sos").requireReal());
      if (has.test("g") && sos.length > 0) {
        notes.warn(
            file + ": g is taken as the gain of sos, as in MATLAB; --ignore g leaves it out");
        double gain =
            Arrays.stream(archive.require(file, "g").requireReal().part(0))
                .reduce(1, (x, y) -> x * y);
        Arrays.setAll(sos[0], j -> j < 3 ? gain * sos[0][j] : sos[0][j]);
      }
      return new SavedModel.Filter(
          file, () -> StateSpace.ofSections(sos), () -> ContinuousSystem.ofSections(sos));
    }
    if (roots) {
      Variable zeros = archive.require(file, "z");
      Variable poles = archive.require(file, "p");
      Variable k = archive.require(file, "k").requireReal();
      if (k.count() != 1) {
        throw k.misfit("one number");
      }
      double[][] parts = {zeros.part(0), zeros.part(1), poles.part(0), poles.part(1), k.part(0)};
      return new SavedModel.Filter(
          file,
          () -> StateSpace.ofZerosAndPoles(parts[0], parts[1], parts[2], parts[3], parts[4][0]),
          () ->
              ContinuousSystem.ofZerosAndPoles(
                  parts[0], parts[1], parts[2], parts[3], parts[4][0]));
    }
    if (!ratio) {
      return null;
    }
    if (!archive.names().contains("a")) {
      notes.warn(
          file + ": there is no C, so B and A are taken as a filter's numerator and denominator");
    }
    double[] b = archive.require(file, "b").requireReal().part(0);
    double[] a = archive.require(file, "a").requireReal().part(0);
    return new SavedModel.Filter(
        file,
        () -> StateSpace.ofTransferFunction(b, a),
        () -> ContinuousSystem.ofTransferFunction(b, a));
  }

  private static boolean isVector(Variable array) {
    return array.isVector() && array.count() > 0;
  }

  private static double[][] sections(Variable sos) throws BadFile {
    Variable rows = sos.columns() == 1 ? sos.transposed() : sos;
    if (rows.columns() != 6) {
      throw sos.misfit("shape (n, 6), a row b0 b1 b2 a0 a1 a2 for each section");
    }
    return rows.realPart().toRows();
  }
}
