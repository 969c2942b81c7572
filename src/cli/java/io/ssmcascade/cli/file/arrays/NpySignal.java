package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Variable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** A signal streamed from a .npy file, whether it is stored by samples or by channels. */
public final class NpySignal implements Signal {
  private final Path file;
  private final NpyHeader header;
  private final int inputs;
  private final long length;
  private final boolean bySamples;
  private int parts = 1;
  private final FileChannel channel;
  private final LongDoubles longs;
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private double[] values = new double[0];

  public NpySignal(Path file, int modelInputs, boolean channels) throws IOException {
    this.file = file;
    longs = new LongDoubles(file);
    try (InputStream in = Files.newInputStream(file)) {
      header = NpyHeader.read(file, in, Files.size(file));
    }
    boolean timeFirst = Variable.isTimeFirst(file, header.shape(), modelInputs, channels);
    inputs =
        header.count() == 0
            ? modelInputs
            : (int) Variable.extents(file, header.shape())[timeFirst ? 1 : 0];
    length = header.count() / inputs;
    bySamples = timeFirst != header.fortranOrder();
    channel = FileChannel.open(file);
    try {
      parts = header.type().isComplex() && hasImaginaryParts() ? 2 : 1;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** A complex array whose imaginary parts are all zero is a real signal. */
  private boolean hasImaginaryParts() throws IOException {
    parts = 2;
    int piece = Math.max(1, (1 << 14) / inputs);
    for (long from = 0; from < length; from += piece) {
      int count = (int) Math.min(piece, length - from);
      double[] pairs = read(from, count);
      if (IntStream.range(0, count * inputs).anyMatch(i -> pairs[2 * i + 1] != 0)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean isComplex() {
    return parts == 2;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public int columns() {
    return inputs;
  }

  @Override
  public double[] read(long from, int count) throws IOException {
    if (bytes.capacity() < count * inputs * header.type().size()) {
      values = new double[count * inputs * parts];
      bytes =
          ByteBuffer.allocate(count * inputs * header.type().size()).order(header.type().order());
    }
    if (bySamples) {
      decode(from * inputs, count * inputs, 0, 1);
    }
    for (int j = 0; !bySamples && j < inputs; j++) {
      decode(j * length + from, count, j, inputs);
    }
    if (from + count == length) {
      longs.finish();
    }
    return values;
  }

  private void decode(long first, int count, int at, int stride) throws IOException {
    NpyType type = header.type();
    bytes.clear().limit(count * type.size());
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, header.offset() + first * type.size() + bytes.position()) < 0) {
        throw new BadFile(file, "truncated while it was being read");
      }
    }
    if (type.kind() == 'f' && type.size() == Double.BYTES && stride == 1) {
      bytes.flip().asDoubleBuffer().get(values, at, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      for (int part = 0; part < parts; part++) {
        values[(at + i * stride) * parts + part] = type.get(longs, bytes, i, part);
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
