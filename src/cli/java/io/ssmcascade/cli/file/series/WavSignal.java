package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.Signal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.OptionalDouble;

/** A WAV file of integers or floats, streamed. Integers are scaled so that full scale is 1. */
public final class WavSignal implements Signal {
  private final Path file;
  private final FileChannel in;
  private final WavHeader.Data data;
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private double[] values = new double[0];

  private WavSignal(Path file, FileChannel in, WavHeader.Data data) {
    this.file = file;
    this.in = in;
    this.data = data;
  }

  /** Reads a file's header. */
  public static Signal open(Path file, Notes notes) throws IOException {
    FileChannel in = FileChannel.open(file);
    try {
      return new WavSignal(file, in, WavHeader.read(file, in, notes));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public long length() {
    return data.frames();
  }

  @Override
  public int columns() {
    return data.header().channels();
  }

  @Override
  public OptionalDouble step() {
    return OptionalDouble.of(1.0 / (double) data.header().rate());
  }

  @Override
  public int speakers() {
    return data.header().speakers();
  }

  @Override
  public double[] read(long from, int count) throws IOException {
    WavHeader header = data.header();
    int n = count * columns();
    if (values.length < n) {
      values = new double[n];
      // Each integer is read as the four bytes that start with it.
      bytes =
          ByteBuffer.allocateDirect(n * header.width() + Integer.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN);
    }
    bytes.clear().limit(n * header.width());
    while (bytes.hasRemaining()) {
      if (in.read(bytes, data.start() + from * header.frameBytes() + bytes.position()) < 0) {
        throw new BadFile(file, "truncated while it was being read");
      }
    }
    bytes.clear();
    if (!header.floats()) {
      integers(bytes, header.width(), values, n);
    } else if (header.width() == Double.BYTES) {
      bytes.asDoubleBuffer().get(values, 0, n);
    } else {
      for (int i = 0; i < n; i++) {
        values[i] = bytes.getFloat(i * Float.BYTES);
      }
    }
    return values;
  }

  private static void integers(ByteBuffer bytes, int width, double[] values, int n) {
    int shift = Integer.SIZE - Byte.SIZE * width;
    // Only samples of one byte are unsigned.
    int sign = width == 1 ? Integer.MIN_VALUE : 0;
    for (int i = 0; i < n; i++) {
      values[i] = ((bytes.getInt(i * width) << shift) ^ sign) * 0x1p-31;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
