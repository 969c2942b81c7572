package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.operator.Matrix;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a complex diagonal model. Its output is real if its modes come with their conjugates, or if
 * the user says which part is meant.
 */
public final class ComplexModel {
  /** Conjugates that were computed apart, perhaps in single precision, agree to about this. */
  private static final double AGREEMENT = 1e-6;

  private ComplexModel() {}

  /** Returns the modes, or null if the output is complex. */
  public static @Nullable ComplexModes read(
      Path file,
      Variable a,
      Variable b,
      Variable c,
      ComplexModes.@Nullable Output output,
      Notes notes)
      throws BadFile {
    Matrix real = a.realPart();
    Matrix imaginary = a.imaginaryPart();
    if (real.lower() + real.upper() + imaginary.lower() + imaginary.upper() > 0) {
      if (output == null) {
        return null;
      }
      throw new BadFile(
          file,
          "with --modes, a model must have a diagonal A; diagonalize it, or save the real form [Re -Im; Im Re]");
    }
    int n = a.rows();
    Matrix[] parts = {
      real, imaginary, b.realPart(), b.imaginaryPart(), c.realPart(), c.imaginaryPart()
    };
    if (output == null && !listsConjugates(parts)) {
      notes.note(
          file
              + ": the modes do not come with their conjugates, so the output is complex;"
              + " give --modes conjugate-pairs for 2 Re(Cx), as in S4D and S5, or --modes real-part for Re(Cx), as in LRU");
      return null;
    }
    return ComplexModes.of(
        output == null ? ComplexModes.Output.REAL_PART : output,
        IntStream.range(0, n).mapToDouble(i -> real.get(i, i)).toArray(),
        IntStream.range(0, n).mapToDouble(i -> imaginary.get(i, i)).toArray(),
        parts[2],
        parts[3],
        parts[4],
        parts[5]);
  }

  private static boolean listsConjugates(Matrix[] parts) {
    int n = parts[0].rows();
    BitSet paired = new BitSet();
    for (int i = 0; i < n; i = paired.nextClearBit(i)) {
      int k = i;
      while (k < n && (paired.get(k) || !areConjugate(parts, i, k))) {
        k++;
      }
      if (k == n) {
        return false;
      }
      paired.set(i);
      paired.set(k);
    }
    return true;
  }

  /** Compares the eigenvalues and the residues c·b, which do not depend on eigenvectors' phases. */
  private static boolean areConjugate(Matrix[] parts, int i, int k) {
    boolean agree =
        areConjugate(
            parts[0].get(i, i), parts[1].get(i, i), parts[0].get(k, k), parts[1].get(k, k));
    for (int row = 0; agree && row < parts[4].rows(); row++) {
      for (int column = 0; agree && column < parts[2].columns(); column++) {
        double[] first = residue(parts, i, row, column);
        double[] second = residue(parts, k, row, column);
        agree = areConjugate(first[0], first[1], second[0], second[1]);
      }
    }
    return agree;
  }

  private static double[] residue(Matrix[] parts, int mode, int row, int column) {
    double bReal = parts[2].get(mode, column);
    double bImaginary = parts[3].get(mode, column);
    double cReal = parts[4].get(row, mode);
    double cImaginary = parts[5].get(row, mode);
    return new double[] {
      cReal * bReal - cImaginary * bImaginary, cReal * bImaginary + cImaginary * bReal
    };
  }

  private static boolean areConjugate(double re, double im, double otherRe, double otherIm) {
    return Math.hypot(re - otherRe, im + otherIm) <= AGREEMENT * Math.hypot(re, im);
  }
}
