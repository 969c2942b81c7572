package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/** Writes a signal as one array: a .npy, or the variable y of a MAT file. */
public final class ArraySink implements Sink {
  /** The bytes of y's flags, shape and name, and of its values' tag. */
  private static final int MAT_PREFIX = 48;

  private final OutputFile out;
  private final Shape shape;

  /** Where the values start, if they are stored by columns. */
  private final OptionalLong columnsAt;

  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private long done;

  private ArraySink(OutputFile out, Shape shape, OptionalLong columnsAt) {
    this.out = out;
    this.shape = shape;
    this.columnsAt = columnsAt;
  }

  private static int parts(Shape shape) {
    return shape.complex() ? 2 : 1;
  }

  /** Returns the bytes of the real parts, or of the imaginary ones. */
  private static long partBytes(Shape shape) {
    return shape.length() * shape.columns() / parts(shape) * shape.valueBytes();
  }

  /**
   * Returns the bytes from the real parts' start to the imaginary ones', past their padding and
   * their tag.
   */
  private static long apart(Shape shape) {
    return ((partBytes(shape) + 7) & -8) + 8;
  }

  /** Starts a .npy of shape (L,) or (L, q). */
  public static Sink npy(OutputFile out, Shape shape) throws IOException {
    long columns = shape.columns() / parts(shape);
    out.write(
        NpyHeader.encode(
            (shape.complex() ? "<c" : "<f") + parts(shape) * shape.valueBytes(),
            columns == 1 ? List.of(shape.length()) : List.of(shape.length(), columns)));
    return new ArraySink(out, shape, OptionalLong.empty());
  }

  /** Starts a MAT file of version 5, whose y is L × q. */
  public static Sink mat(Path path, OutputFile out, Shape shape) throws IOException {
    long size = shape.length() * shape.columns() * shape.valueBytes();
    if (size > Integer.MAX_VALUE - 2 * MAT_PREFIX) {
      throw new BadFile(
          path,
          "a MAT variable holds at most 2 GB, and this output takes "
              + (size >> 20)
              + " MB; write a .npy");
    }
    ByteBuffer head =
        ByteBuffer.allocate(MatArchive.HEADER + 8 + MAT_PREFIX).order(ByteOrder.LITTLE_ENDIAN);
    head.put(
            String.format("%-116s", "MATLAB 5.0 MAT-file, written by Cascade")
                .getBytes(StandardCharsets.US_ASCII))
        .putLong(0)
        .putInt(0x4d490100);
    head.putInt(MatElements.MATRIX).putInt((int) (MAT_PREFIX + parts(shape) * apart(shape) - 8));
    // Tagged elements: the class, the dimensions, the name, and the values.
    head.putInt(6)
        .putInt(8)
        .putInt((shape.single() ? 7 : 6) | (shape.complex() ? MatArchive.COMPLEX_FLAG : 0))
        .putInt(0);
    head.putInt(5).putInt(8).putInt((int) shape.length()).putInt(shape.columns() / parts(shape));
    head.putInt(1 << 16 | 1).putInt('y');
    head.putInt(shape.single() ? 7 : 9).putInt((int) partBytes(shape));
    out.write(head.flip());
    for (int part = 0; part < parts(shape); part++) {
      out.seek(head.limit() + part * apart(shape) - 8);
      out.write(head.slice(head.limit() - 8, 8));
      out.seek(head.limit() + part * apart(shape) + partBytes(shape));
      out.write(ByteBuffer.allocate((int) (-partBytes(shape) & 7)));
    }
    return new ArraySink(out, shape, OptionalLong.of(head.limit()));
  }

  @Override
  public void write(double[] values, int count) throws IOException {
    int q = shape.columns();
    if (columnsAt.isEmpty()) {
      write(values, 0, 1, count * q);
    }
    for (int i = 0; columnsAt.isPresent() && i < q; i++) {
      out.seek(
          columnsAt.getAsLong()
              + i % parts(shape) * apart(shape)
              + (i / parts(shape) * shape.length() + done) * shape.valueBytes());
      write(values, i, q, count);
    }
    done += count;
  }

  private void write(double[] values, int first, int stride, int count) throws IOException {
    int size = count * shape.valueBytes();
    if (bytes.capacity() < size) {
      bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
    bytes.clear();
    if (stride == 1 && !shape.single()) {
      bytes.asDoubleBuffer().put(values, first, count);
    } else {
      for (int k = 0; k < count; k++) {
        if (shape.single()) {
          bytes.putFloat(k * Float.BYTES, (float) values[first + k * stride]);
        } else {
          bytes.putDouble(k * Double.BYTES, values[first + k * stride]);
        }
      }
    }
    out.write(bytes.limit(size));
  }
}
