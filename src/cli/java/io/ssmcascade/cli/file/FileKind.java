package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.file.arrays.NpyHeader;
import io.ssmcascade.cli.file.series.TextSignal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The kinds of file that are read, told by their first bytes rather than their names. */
public enum FileKind {
  NPY,
  NPZ,
  MAT,
  HDF5,
  WAV,
  MARKET,
  TEXT;

  private static final int MAT_HEADER = 128;
  private static final int SAMPLE = 4096;
  private static final String AS_V7 = "; save it with save('-v7', name)";
  private static final String AS_WAV = " is not read; convert it to WAV";
  private static final String AS_CSV = " is not read; save it as CSV";

  /** Formats that are not read: how each starts, and what to say. */
  private static final String[][] OTHERS = {
    {"\211HDF", "HDF5 is read only as MATLAB's v7.3; save the arrays with numpy.savez"},
    {"Octave-1-", "Octave's binary format is not read" + AS_V7},
    {"# Created by Octave|# name: ", "Octave's text format is not read" + AS_V7},
    {
      "(?:[\0-\64]\0\0\0|\0\0[\3\4].).{8}(?:[\0\1]\0\0\0[\2-\100]\0\0\0|\0\0\0[\0\1]\0\0\0[\2-\100])[A-Za-z]",
      "MAT v4 is not read" + AS_V7 + ", or with scipy.io.savemat"
    },
    {"\200[\2-\5]", "pickled data is not read; save the arrays with numpy.save or numpy.savez"},
    {"\037\213", "a gzip file is not read; unpack it"},
    {
      "BZh\\d1AY|\3757zXZ|7z\274\257|\\(\265/\375",
      "a bzip2, xz, 7z or Zstandard file is not read; unpack it"
    },
    {"fLaC", "FLAC" + AS_WAV},
    {"OggS", "Ogg" + AS_WAV},
    {"ID3[\2-\4]|\377[\363\373]", "MP3" + AS_WAV},
    {"FORM.{4}AIF", "AIFF" + AS_WAV},
    {"RIFX", "big-endian sound" + AS_WAV},
    {"\320\317\021\340", "an Excel workbook" + AS_CSV},
    {"PAR1", "Parquet" + AS_CSV},
    {"%PDF|\211PNG|\377\330\377", "a PDF or a picture is no model and no signal"},
    {"\\s*(?:\\{\\s*\"|\\[\\s*[-\\d\\[{].*,|<\\?xml)", "JSON or XML" + AS_CSV},
  };

  public static FileKind of(Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadFile(file, "expected a file, got a folder, a pipe or a device");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(SAMPLE);
    }
    String start = new String(bytes, StandardCharsets.ISO_8859_1);
    if (start.startsWith(NpyHeader.MAGIC)) {
      return NPY;
    }
    if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6")) {
      return NPZ;
    }
    if (start.startsWith("\0\1IM", MAT_HEADER - 4) || start.startsWith("\1\0MI", MAT_HEADER - 4)) {
      return MAT;
    }
    if (start.startsWith("MATLAB 7.3") || start.startsWith("\211HDF", 512)) {
      return HDF5;
    }
    if (start.matches("(?is).{0,3}%MatrixMarket.*|.{0,3}%%MatrixMarket.*")) {
      return MARKET;
    }
    if (start.startsWith("WAVE", 8) && start.substring(0, 4).matches("RIFF|RF64|BW64")) {
      return WAV;
    }
    if (NpyHeader.MAGIC.startsWith(start) || start.startsWith("MATLAB 5")) {
      throw new BadFile(file, "the file is empty or truncated");
    }
    for (String[] other : OTHERS) {
      if (Pattern.compile(other[0], Pattern.DOTALL).matcher(start).lookingAt()) {
        throw new BadFile(file, other[1]);
      }
    }
    if (!TextSignal.isText(bytes)) {
      throw new BadFile(
          file, "a binary file of no known format; save it as .npy, .npz, .mat, WAV or CSV");
    }
    return TEXT;
  }
}
