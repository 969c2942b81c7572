package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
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
    byte[] bytes = new byte[count * channels * encoding.bytes];
    long fullScale = 1L << (8 * encoding.bytes - 1);
    for (int i = 0; i < count * channels; i++) {
      double value = values[i];
      // A value of exactly 1 is one step too large, which is no more than rounding.
      long bits =
          encoding == Encoding.FLOAT
              ? Float.floatToRawIntBits((float) value)
              : Math.min(fullScale - 1, Math.round(value * (double) fullScale));
      boolean fits =
          encoding == Encoding.FLOAT
              ? Float.isFinite((float) value) == Double.isFinite(value)
              : Math.abs(value) <= 1 + 0.25 / (double) fullScale;
      if (!fits) {
        throw new BadFile(
            path,
            "sample "
                + (written / encoding.bytes + i) / channels
                + " is "
                + value
                + ", which would clip; scale the signal, or use --wav-encoding float or a .npy");
      }
      peak = Math.abs(value) > peak ? Math.abs(value) : peak;
      for (int k = 0; k < encoding.bytes; k++) {
        bytes[i * encoding.bytes + k] = (byte) (bits >> (8 * k));
      }
    }
    out.write(ByteBuffer.wrap(bytes));
    written += bytes.length;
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
