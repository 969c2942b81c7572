package io.ssmcascade.cli.file;

import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads A, B, C, D and E as users save them: vectors either way round, and D scalar or absent. */
public final class ModelFile {
  private ModelFile() {}

  /** Returns the matrices, with any mass matrix solved for. They may be meant as discrete ones. */
  public static ContinuousSystem read(Path file, ComplexModes.@Nullable Output modes)
      throws IOException {
    try (Archive archive = Archive.open(file)) {
      Variable a = square(archive.require(file, "A"));
      int m = a.rows();
      Variable b = withRows(archive.require(file, "B"), m, "rows");
      Variable c = withRows(archive.require(file, "C").transposed(), m, "columns").transposed();
      Variable given = archive.find("D");
      if (m == 0 && given != null) {
        Matrix d = given.requireReal().realPart();
        return ContinuousSystem.of(zero(0, 0), zero(0, d.columns()), zero(d.rows(), 0), d);
      }
      Matrix d = feedthrough(given, c.rows(), b.columns());
      Variable mass = archive.find("E");
      if (mass != null && mass.count() == 0) {
        mass = null;
      }
      if (modes != null || a.isComplex() || b.isComplex() || c.isComplex()) {
        if (mass != null) {
          throw new BadFile(
              file, "a complex model cannot have a mass matrix E; solve for it first");
        }
        return ComplexModel.read(file, a, b, c, modes).continuous(d);
      }
      ContinuousSystem system = ContinuousSystem.of(a.realPart(), b.realPart(), c.realPart(), d);
      return mass == null ? system : system.withMassMatrix(mass(mass, m));
    } catch (IllegalArgumentException e) {
      throw new BadFile(file, String.valueOf(e.getMessage()));
    }
  }

  /** A vector stands for a diagonal. */
  private static Variable square(Variable a) throws BadFile {
    if (a.rows() != a.columns() && !a.isVector()) {
      throw a.misfit("a square matrix, or a vector for a diagonal one");
    }
    return a.rows() == a.columns() ? a : a.asDiagonal((int) a.count());
  }

  private static Matrix mass(Variable e, int m) throws BadFile {
    Variable square = square(e.requireReal());
    if (square.rows() != m) {
      throw e.misfit("a mass matrix of A's shape (" + m + ", " + m + ")");
    }
    return square.realPart();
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
  private static Matrix feedthrough(@Nullable Variable d, int q, int p) throws BadFile {
    if (d == null || d.count() == 0 || (d.requireReal().count() == 1 && d.real().at(0, 0) == 0)) {
      return zero(q, p);
    }
    if (d.rows() == q && d.columns() == p) {
      return d.realPart();
    }
    if (d.isVector() && d.rows() == p && d.columns() == q) {
      return d.transposed().realPart();
    }
    if (p == q && d.isVector() && (d.count() == 1 || d.count() == p)) {
      return d.asDiagonal(p).realPart();
    }
    throw d.misfit("shape (" + q + ", " + p + "), outputs by inputs");
  }

  private static Matrix zero(int rows, int columns) {
    return Matrix.banded(rows, columns, 0, 0, (i, j) -> 0);
  }
}
