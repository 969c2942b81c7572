package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.file.arrays.Hdf5Archive;
import io.ssmcascade.cli.file.arrays.MatArchive;
import io.ssmcascade.cli.file.arrays.NpzArchive;
import java.io.IOException;
import java.nio.file.Path;

/** Opens a file of named arrays. */
public final class Archives {
  private Archives() {}

  public static Archive open(Path file) throws IOException {
    return switch (FileKind.of(file)) {
      case NPZ -> new NpzArchive(file);
      case MAT -> MatArchive.open(file);
      case HDF5 -> Hdf5Archive.open(file);
      case WAV, MARKET, TEXT ->
          throw new BadFile(
              file,
              "expected named arrays in a .npz or .mat, got sound or text; save them with numpy.savez");
      case NPY ->
          throw new BadFile(
              file,
              "expected named arrays in a .npz or .mat, got a single one; save it with numpy.savez");
    };
  }
}
