package io.ssmcascade.cli.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The kinds of file that are read, told by their first bytes rather than their names. */
public enum FileKind {
  NPY,
  NPZ,
  MAT;

  private static final int MAT_HEADER = 128;

  public static FileKind of(Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadFile(file, "expected a file, got a folder, a pipe or a device");
    }
    String start;
    try (InputStream in = Files.newInputStream(file)) {
      start = new String(in.readNBytes(MAT_HEADER), StandardCharsets.ISO_8859_1);
    }
    if (start.startsWith(NpyHeader.MAGIC)) {
      return NPY;
    }
    if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6")) {
      return NPZ;
    }
    if (start.startsWith("MATLAB 7.3") || start.startsWith("\211HDF")) {
      throw new BadFile(
          file,
          "MAT v7.3 and HDF5 files are not read; save it again in MATLAB with save(name, '-v7'), or in Python with numpy.savez");
    }
    if (start.length() == MAT_HEADER && (start.endsWith("\0\1IM") || start.endsWith("\1\0MI"))) {
      return MAT;
    }
    if (start.isEmpty() || NpyHeader.MAGIC.startsWith(start) || start.startsWith("MATLAB")) {
      throw new BadFile(file, "the file is empty or truncated");
    }
    if (start.startsWith("\200")) {
      throw new BadFile(
          file, "pickled data is not read; save the arrays with numpy.save or numpy.savez");
    }
    throw new BadFile(
        file,
        "not a .npy, .npz or MAT v5 to v7 file; convert it with numpy.save, numpy.savez or, in MATLAB and Octave, save(name, '-v7')");
  }
}
