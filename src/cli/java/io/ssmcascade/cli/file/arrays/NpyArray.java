package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Reads a whole .npy array into memory. */
public final class NpyArray {
  private NpyArray() {}

  public static Variable read(String name, InputStream in, long size) throws IOException {
    return read(name, in, size, false);
  }

  /** With {@code flat}, an array of any dimensions is one column in C order. */
  static Variable read(String name, InputStream in, long size, boolean flat) throws IOException {
    NpyHeader header = NpyHeader.read(name, in, size);
    NpyType type = header.type();
    long[] extents = flat ? new long[] {header.count(), 1} : Variable.extents(name, header.shape());
    long most =
        Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 4)
            / Math.max(type.size(), Double.BYTES);
    if (header.count() > most || Math.max(extents[0], extents[1]) > most) {
      throw new BadFile(
          name,
          "too large to hold: expected at most "
              + most
              + " values, got shape "
              + Variable.describe(header.shape())
              + " (a signal in a .npy of its own is streamed)");
    }
    int count = (int) header.count();
    ByteBuffer bytes =
        ByteBuffer.wrap(NpyHeader.exactly(name, in, count * type.size())).order(type.order());
    LongDoubles longs = new LongDoubles(name);
    double[] real = new double[count];
    double[] imaginary = new double[type.isComplex() ? count : 0];
    for (int i = 0; i < count; i++) {
      real[i] = type.get(longs, bytes, i, 0);
      if (type.isComplex()) {
        imaginary[i] = type.get(longs, bytes, i, 1);
      }
    }
    longs.finish();
    if (flat && header.fortranOrder()) {
      toRowOrder(real, header.shape());
      toRowOrder(imaginary, header.shape());
    }
    int rows = (int) extents[0];
    int columns = (int) extents[1];
    int down = header.fortranOrder() ? 1 : columns;
    int across = header.fortranOrder() ? rows : 1;
    return new Variable(
        name,
        header.shape(),
        rows,
        columns,
        rows,
        columns,
        (i, j) -> real[i * down + j * across],
        type.isComplex() ? (i, j) -> imaginary[i * down + j * across] : null);
  }

  private static void toRowOrder(double[] values, List<Long> shape) {
    double[] stored = values.clone();
    for (int i = 0; i < values.length; i++) {
      long rest = i;
      long at = 0;
      for (long extent : shape) {
        at = at * extent + rest % extent;
        rest /= extent;
      }
      values[(int) at] = stored[i];
    }
  }
}
