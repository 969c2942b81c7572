package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Triplets;
import io.ssmcascade.cli.data.Variable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Reads the one matrix in a file of SciPy's {@code save_npz}, in any of its five layouts. */
public final class SparseNpz {
  private SparseNpz() {}

  /** Returns whether an archive is such a file. */
  public static boolean holdsOne(Archive archive) {
    return archive.names().containsAll(List.of("format", "shape", "data"));
  }

  public static Variable read(Path file) throws IOException {
    try (NpzArchive archive = new NpzArchive(file)) {
      if (!holdsOne(archive)) {
        throw new BadFile(file, "expected one matrix, as scipy.sparse.save_npz writes it");
      }
      double[] shape = archive.flat(file, "shape").part(0);
      if (shape.length != 2) {
        throw new BadFile(file, "expected a sparse matrix of two dimensions");
      }
      Triplets entries = new Triplets(file.toString(), (long) shape[0], (long) shape[1]);
      Variable data = archive.flat(file, "data");
      String format = archive.text("format");
      try {
        switch (format) {
          case "csc", "csr" ->
              entries.addLines(
                  lines(archive, file, data),
                  (long) shape[format.equals("csr") ? 0 : 1],
                  format.equals("csr"));
          case "bsr" -> blocks(entries, lines(archive, file, data), data.shape());
          case "coo" -> coordinates(entries, archive, file, data);
          case "dia" -> diagonals(entries, archive.flat(file, "offsets").part(0), data, shape);
          default ->
              throw new BadFile(file, "expected the sparse format csc, csr, bsr, coo or dia");
        }
      } catch (IndexOutOfBoundsException shorterThanItSays) {
        throw entries.damaged();
      }
      return entries.variable();
    }
  }

  private static Variable.Sparse lines(NpzArchive archive, Path file, Variable data)
      throws IOException {
    return new Variable.Sparse(
        archive.flat(file, "indices").part(0),
        archive.flat(file, "indptr").part(0),
        data.part(0),
        data.part(1));
  }

  private static void blocks(Triplets entries, Variable.Sparse stored, List<Long> shape)
      throws BadFile {
    long height = shape.get(1);
    long width = shape.get(2);
    double[] imaginary = Objects.requireNonNull(stored.imaginary());
    for (int row = 0; row < stored.starts().length - 1; row++) {
      for (int k = (int) stored.starts()[row]; k < stored.starts()[row + 1]; k++) {
        long left = ((long) stored.rowOf()[k]) * width;
        for (long n = 0; n < height * width; n++) {
          int at = (int) (k * height * width + n);
          entries.add(row * height + n / width, left + n % width, stored.real()[at], imaginary[at]);
        }
      }
    }
  }

  private static void coordinates(Triplets entries, NpzArchive archive, Path file, Variable data)
      throws IOException {
    double[] values = data.pairs();
    boolean joined = archive.names().contains("coords");
    double[] rows = archive.flat(file, joined ? "coords" : "row").part(0);
    double[] columns =
        joined
            ? Arrays.copyOfRange(rows, rows.length / 2, rows.length)
            : archive.flat(file, "col").part(0);
    for (int k = 0; k < Math.max(columns.length, values.length / 2); k++) {
      entries.add((long) rows[k], (long) columns[k], values[2 * k], values[2 * k + 1]);
    }
  }

  /** Each diagonal is stored by its columns, with values for those that it does not cross too. */
  private static void diagonals(Triplets entries, double[] offsets, Variable data, double[] shape)
      throws BadFile {
    double[] values = data.pairs();
    long width = data.shape().get(1);
    for (int k = 0; k < offsets.length; k++) {
      for (long j = Math.max(0, (long) offsets[k]);
          j < Math.min(width, (long) Math.min(shape[1], shape[0] + offsets[k]));
          j++) {
        int at = (int) (2 * (k * width + j));
        entries.add(j - (long) offsets[k], j, values[at], values[at + 1]);
      }
    }
  }
}
