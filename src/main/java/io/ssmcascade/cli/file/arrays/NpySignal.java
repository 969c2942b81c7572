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

/** A signal streamed from a .npy file, whether it is stored by samples or by channels. */
public final class NpySignal implements Signal {
  private final Path file;
  private final NpyHeader header;
  private final int inputs;
  private final long length;
  private final boolean bySamples;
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
    if (values.length < count * inputs) {
      values = new double[count * inputs];
      bytes =
          ByteBuffer.allocate(values.length * header.type().size()).order(header.type().order());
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
      values[at + i * stride] = type.get(longs, bytes, i, 0);
      if (type.isComplex() && type.get(longs, bytes, i, 1) != 0) {
        throw new BadFile(
            file, "expected a real signal, got complex values; run its two parts separately");
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
