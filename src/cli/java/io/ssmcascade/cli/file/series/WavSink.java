package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Locale;

/** Writes a WAV file. Floats hold any level, and a sample that integers would clip is refused. */
public final class WavSink implements Sink {

  /** How a sample is stored. */
  public enum Encoding {
    FLOAT(4),
    INT16(2),
    INT24(3),
    INT32(4);

    private final int bytes;

    Encoding(int bytes) {
      this.bytes = bytes;
    }
  }

  /** How the file is to be written, with its rate in samples a second and its channel mask. */
  public record Format(Encoding encoding, int rate, int speakers) {}

  private final Path path;
  private final OutputFile out;
  private final int channels;
  private final Encoding encoding;
  private final Notes notes;
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private float[] floats = new float[0];
  private long written;
  private double peak;

  /** Writes the header. */
  public WavSink(Path path, OutputFile out, Shape shape, Format format, Notes notes)
      throws IOException {
    this.path = path;
    this.out = out;
    this.notes = notes;
    channels = shape.columns();
    encoding = format.encoding;
    WavHeader header =
        new WavHeader(
            encoding == Encoding.FLOAT, channels, encoding.bytes, format.rate, format.speakers);
    if (!header.holds(shape.length())) {
      throw new BadFile(
          path, "a WAV file holds at most 4 GB, and 32 kB for each sample; write a .npy");
    }
    out.write(header.encode(shape.length()));
  }

  @Override
  public void write(double[] values, int count) throws IOException {
    int n = count * channels;
    if (bytes.capacity() < n * encoding.bytes + Integer.BYTES) {
      // Each integer is written as the four bytes that start with it.
      bytes =
          ByteBuffer.allocateDirect(n * encoding.bytes + Integer.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN);
      floats = new float[encoding == Encoding.FLOAT ? n : 0];
    }
    bytes.clear();
    if (encoding == Encoding.FLOAT) {
      putFloats(values, n);
    } else {
      putIntegers(values, n);
    }
    out.write(bytes.limit(n * encoding.bytes));
    written += (long) n * encoding.bytes;
  }

  private void putFloats(double[] values, int n) throws BadFile {
    float[] rounded = floats;
    for (int i = 0; i < n; i++) {
      rounded[i] = (float) values[i];
      if (Math.abs(values[i]) > peak) {
        peak = Math.abs(values[i]);
        if (Float.isInfinite(rounded[i]) && Double.isFinite(peak)) {
          throw clips(values, i);
        }
        peak = Double.isFinite(peak) ? peak : Float.MAX_VALUE;
      }
    }
    bytes.asFloatBuffer().put(rounded, 0, n);
  }

  private void putIntegers(double[] values, int n) throws BadFile {
    long fullScale = 1L << (8 * encoding.bytes - 1);
    // A value of exactly 1 is one step too large, which is no more than rounding.
    double limit = 1 + 0.25 / (double) fullScale;
    for (int i = 0; i < n; i++) {
      if (!(Math.abs(values[i]) <= limit)) {
        throw clips(values, i);
      }
      // Math.round takes twice as long.
      long level = (long) Math.floor(values[i] * (double) fullScale + 0.5);
      bytes.putInt(i * encoding.bytes, (int) Math.min(fullScale - 1, level));
    }
  }

  private BadFile clips(double[] values, int i) {
    return new BadFile(
        path,
        "sample "
            + (written / encoding.bytes + i) / channels
            + " is "
            + values[i]
            + ", which would clip; scale the signal, or use --wav-encoding float or a .npy");
  }

  @Override
  public void finish() throws IOException {
    out.write(ByteBuffer.allocate((int) (written % 2)));
    if (encoding == Encoding.FLOAT && peak > 1) {
      notes.warn(
          String.format(
              Locale.ROOT,
              "%s: the peak is %.4g; the file keeps it, but a player will clip above 1",
              path,
              peak));
    }
  }
}
