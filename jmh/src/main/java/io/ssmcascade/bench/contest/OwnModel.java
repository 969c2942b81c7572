package io.ssmcascade.bench.contest;

import io.ssmcascade.bench.workload.Workload;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Matrix;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A user's model, which the gate has had written out and names in a property. */
public final class OwnModel {
  private OwnModel() {}

  /** Returns the JVM flags that put a model in the catalog. */
  public static List<String> flags(Path written, int length, double tolerance) {
    return List.of(
        "-Dcascade.model=" + written,
        "-Dcascade.model.length=" + length,
        "-Dcascade.model.tolerance=" + tolerance);
  }

  static boolean isGiven() {
    return System.getProperty("cascade.model") != null;
  }

  /** Reads it, by calls that every release has. */
  static Workload workload() {
    Path file = Path.of(System.getProperty("cascade.model"));
    try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      Timing timing = Timing.valueOf(in.readUTF());
      return new Workload(
          StateSpace.of(matrix(in), matrix(in), matrix(in), matrix(in)).withTiming(timing),
          Integer.getInteger("cascade.model.length"),
          Double.parseDouble(System.getProperty("cascade.model.tolerance")),
          true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Matrix matrix(DataInputStream in) throws IOException {
    int rows = in.readInt();
    int columns = in.readInt();
    int lower = in.readInt();
    int upper = in.readInt();
    double[][] band = new double[columns][];
    for (int j = 0; j < columns; j++) {
      band[j] = new double[Math.max(0, Math.min(rows, j + lower + 1) - Math.max(0, j - upper))];
      for (int i = 0; i < band[j].length; i++) {
        band[j][i] = in.readDouble();
      }
    }
    return Matrix.banded(
        rows, columns, lower, upper, (i, j) -> band[j][i - Math.max(0, j - upper)]);
  }
}
