package io.ssmcascade.cli.file;

import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Opens signals and initial states, in any kind of file. */
public final class Signals {
  private Signals() {}

  public static Signal open(Path file, @Nullable String name, int inputs) throws IOException {
    if (FileKind.of(file) == FileKind.NPY) {
      return new NpySignal(file, inputs);
    }
    Variable saved;
    try (Archive archive = Archive.open(file)) {
      List<String> names = archive.names();
      if (name == null && names.size() > 1 && names.stream().noneMatch("u"::equalsIgnoreCase)) {
        throw new BadFile(
            file,
            "holds several arrays and none named u; choose one of "
                + String.join(", ", names)
                + " with --signal-name");
      }
      saved =
          archive
              .require(file, name != null ? name : names.size() == 1 ? names.get(0) : "u")
              .requireReal();
    }
    return new Held(
        isTimeFirst(saved.name(), saved.shape(), inputs) ? saved : saved.transposed(),
        saved.count() / inputs);
  }

  /** Tells (L, p) from (p, L). A square array is taken as (L, p). */
  public static boolean isTimeFirst(Object name, List<Long> shape, int inputs) throws BadFile {
    long[] extents = Variable.extents(name, shape);
    if (extents[1] == inputs || shape.contains(0L)) {
      return true;
    }
    if (extents[0] == inputs && shape.size() > 1) {
      return false;
    }
    throw new BadFile(
        name,
        "expected shape "
            + (inputs == 1 ? "(L,)" : "(L, " + inputs + ")")
            + " for the model's "
            + inputs
            + " input(s), got shape "
            + Variable.describe(shape));
  }

  /** Returns an initial state as a column. */
  public static Matrix state(Path file, int states) throws IOException {
    Variable saved;
    if (FileKind.of(file) == FileKind.NPY) {
      try (InputStream in = Files.newInputStream(file)) {
        saved = NpyArray.read(file.toString(), in, Files.size(file));
      }
    } else {
      try (Archive archive = Archive.open(file)) {
        saved = archive.require(file, "x0");
      }
    }
    if (!saved.isVector() || saved.count() != states) {
      throw saved.misfit(states + " values, one for each state");
    }
    return (saved.columns() == 1 ? saved : saved.transposed()).requireReal().realPart();
  }

  /** A signal in memory, with a row for each sample. */
  private record Held(Variable samples, long length) implements Signal {
    @Override
    public double[] read(long from, int count) {
      int p = samples.columns();
      return IntStream.range(0, count * p)
          .mapToDouble(i -> samples.real().at((int) from + i / p, i % p))
          .toArray();
    }

    @Override
    public void close() {
      // The file was closed once it had been read.
    }
  }
}
