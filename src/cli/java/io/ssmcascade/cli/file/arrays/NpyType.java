package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A numeric NumPy dtype: its kind (b, i, u, f or c), its size in bytes and its byte order. */
public record NpyType(char kind, int size, ByteOrder order) {
  private static final Pattern NUMERIC =
      Pattern.compile("([<>|=]?)(b1|[iu][1248]|f(?:2|4|8|12|16)|c(?:8|16|24|32))");

  public static NpyType parse(Object file, String descr) throws BadFile {
    Matcher match = NUMERIC.matcher(descr);
    if (match.matches()) {
      String code = match.group(2);
      return new NpyType(
          code.charAt(0),
          Integer.parseInt(code.substring(1)),
          match.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    if (descr.matches(".?O\\d*")) {
      throw new BadFile(
          file,
          "pickled (object) arrays are not read; save numpy.asarray(x, dtype=float) instead, or a sparse matrix by scipy.sparse.save_npz in a file of its own");
    }
    throw new BadFile(
        file, "expected numbers, got dtype " + descr + "; convert with x.astype(float)");
  }

  public boolean isComplex() {
    return kind == 'c';
  }

  /** Returns the real part (0) or the imaginary part (1) of one element. */
  double get(LongDoubles longs, ByteBuffer bytes, int index, int part) throws BadFile {
    int width = isComplex() ? size / 2 : size;
    int at = index * size + part * width;
    if (kind == 'f' || kind == 'c') {
      return switch (width) {
        case 2 -> half(bytes.getShort(at));
        case 4 -> bytes.getFloat(at);
        case 8 -> bytes.getDouble(at);
        default -> longs.get(bytes, at, width);
      };
    }
    long value =
        switch (width) {
          case 1 -> bytes.get(at);
          case 2 -> bytes.getShort(at);
          case 4 -> bytes.getInt(at);
          default -> bytes.getLong(at);
        };
    if (kind == 'b') {
      return value == 0 ? 0 : 1;
    }
    if (kind == 'i' || value >= 0) {
      return (double) value;
    }
    return width < Long.BYTES
        ? (double) (value + (1L << (Byte.SIZE * width)))
        : 2.0 * (double) (value >>> 1 | (value & 1));
  }

  private static double half(short bits) {
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0x1f
            ? special(fraction == 0)
            : Math.scalb(exponent == 0 ? fraction : fraction + 1024.0, Math.max(exponent, 1) - 25);
    return bits < 0 ? -size : size;
  }

  private static double special(boolean infinite) {
    return infinite ? Double.POSITIVE_INFINITY : Double.NaN;
  }
}
