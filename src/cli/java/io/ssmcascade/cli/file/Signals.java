package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.arrays.NpyArray;
import io.ssmcascade.cli.file.arrays.NpySignal;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.cli.file.series.TextSignal;
import io.ssmcascade.cli.file.series.WavSignal;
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

  /**
   * What a signal must fit.
   *
   * @param name its name in a file of several arrays
   * @param channels whether it may have any number of columns, each a channel
   */
  public record Wanted(@Nullable String name, boolean channels, TextOptions text) {}

  /** Opens a signal, in the format that its first bytes tell. */
  static Signal open(Path file, Wanted wanted, Notes notes) throws IOException {
    int inputs = wanted.text.inputs();
    Signal signal =
        switch (FileKind.of(file)) {
          case NPY -> new NpySignal(file, inputs, wanted.channels);
          case WAV -> WavSignal.open(file, notes);
          case TEXT -> {
            TextSignal text = TextSignal.read(file, wanted.text, notes);
            text.doubtTimes(notes);
            yield text;
          }
          case MARKET ->
              throw new BadFile(
                  file, "Matrix Market holds a matrix of a model, and is not read as a signal");
          case NPZ, MAT, HDF5 -> held(file, wanted.name, inputs, wanted.channels);
        };
    if (signal.columns() != inputs && !wanted.channels) {
      signal.close();
      throw new BadFile(
          file,
          "expected "
              + inputs
              + " column(s), one for each of the model's inputs, got "
              + signal.columns());
    }
    if (signal.columns() > Math.max(inputs, signal.length())) {
      notes.warn(
          file
              + ": read as "
              + signal.columns()
              + " channels of "
              + signal.length()
              + " samples; if it is the other way round, transpose it");
    }
    return signal;
  }

  /** Returns whether a path stands for standard input or output. */
  public static boolean isStandard(Path file) {
    return file.toString().equals("-");
  }

  private static Signal held(Path file, @Nullable String name, int inputs, boolean channels)
      throws IOException {
    Variable saved;
    try (Archive archive = Archives.open(file)) {
      List<String> names = archive.names();
      if (name == null && names.size() > 1 && names.stream().noneMatch("u"::equalsIgnoreCase)) {
        throw new BadFile(
            file,
            "holds several arrays and none named u; choose one of "
                + String.join(", ", names)
                + " with --signal-name");
      }
      saved = archive.require(file, name != null ? name : names.size() == 1 ? names.get(0) : "u");
    }
    Variable samples =
        Variable.isTimeFirst(saved.name(), saved.shape(), inputs, channels)
            ? saved
            : saved.transposed();
    return saved.count() == 0
        ? new Held(samples, 0, inputs, false)
        : new Held(samples, samples.rows(), samples.columns(), samples.isComplex());
  }

  /** Returns an initial state as a column. Each of a complex model's modes has two states. */
  public static Matrix state(Path file, int states, boolean modal) throws IOException {
    Variable saved;
    if (FileKind.of(file) == FileKind.NPY) {
      try (InputStream in = Files.newInputStream(file)) {
        saved = NpyArray.read(file.toString(), in, Files.size(file));
      }
    } else {
      try (Archive archive = Archives.open(file)) {
        saved = archive.require(file, "x0");
      }
    }
    if (modal && saved.isVector() && 2 * saved.count() == states) {
      double[][] parts = {saved.part(0), saved.part(1)};
      return Matrix.of(states, 1, (i, j) -> parts[i % 2][i / 2]);
    }
    if (!saved.isVector() || saved.count() != states) {
      throw saved.misfit(states + " values, one for each state");
    }
    return (saved.columns() == 1 ? saved : saved.transposed()).requireReal().realPart();
  }

  /** A signal in memory, with a row for each sample. */
  private record Held(Variable samples, long length, int columns, boolean isComplex)
      implements Signal {
    @Override
    public double[] read(long from, int count) {
      int p = samples.columns();
      Matrix.Entry other = samples.imaginary();
      int parts = isComplex ? 2 : 1;
      return IntStream.range(0, count * p * parts)
          .mapToDouble(
              i ->
                  (i % parts == 0 || other == null ? samples.real() : other)
                      .at((int) from + i / parts / p, i / parts % p))
          .toArray();
    }

    @Override
    public void close() {
      // The file was closed once it had been read.
    }
  }
}
