package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Signal;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;

/** A WAV file of integers or floats, streamed. Integers are scaled so that full scale is 1. */
public final class WavSignal implements Signal {
  private final Path file;
  private final AudioInputStream in;
  private final AudioFormat format;
  private final int width;

  private WavSignal(Path file, AudioInputStream in) {
    this.file = file;
    this.in = in;
    format = in.getFormat();
    width = (format.getSampleSizeInBits() + 7) / 8;
  }

  /** Reads a file's header. */
  public static Signal open(Path file) throws IOException {
    WavSignal signal;
    try {
      signal = new WavSignal(file, AudioSystem.getAudioInputStream(file.toFile()));
    } catch (UnsupportedAudioFileException
        | EOFException
        | IllegalArgumentException
        | ArithmeticException e) {
      throw new BadFile(
          file,
          "this WAV file is compressed, or its header is cut short; save it as PCM or as floats");
    }
    AudioFormat format = signal.format;
    boolean known =
        signal.isFloat()
            ? signal.width == 4 || signal.width == 8
            : format.getEncoding().toString().startsWith("PCM") && signal.width <= 4;
    String fault =
        !known
                || signal.width < 1
                || format.getFrameSize() != signal.width * format.getChannels()
                || !(format.getSampleRate() > 0)
            ? "WAV in "
                + format.getEncoding()
                + " of "
                + format.getSampleSizeInBits()
                + " bits is not read; save it as PCM or as floats"
            : signal.length() < 0 || signal.length() * format.getFrameSize() > Files.size(file)
                ? "truncated: its header claims more samples than the file holds"
                : "";
    if (!fault.isEmpty()) {
      signal.close();
      throw new BadFile(file, fault);
    }
    return signal;
  }

  private boolean isFloat() {
    return format.getEncoding().equals(AudioFormat.Encoding.PCM_FLOAT);
  }

  @Override
  public long length() {
    return in.getFrameLength();
  }

  @Override
  public int columns() {
    return format.getChannels();
  }

  @Override
  public OptionalDouble step() {
    return OptionalDouble.of(1.0 / format.getSampleRate());
  }

  @Override
  public double[] read(long from, int count) throws IOException {
    double[] values = new double[count * columns()];
    byte[] bytes = new byte[values.length * width];
    if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
      throw new BadFile(file, "truncated: its header claims more samples than the file holds");
    }
    boolean floats = isFloat();
    for (int i = 0; i < values.length; i++) {
      // The sample's bytes fill a long from the top.
      long bits = 0;
      for (int k = 0; k < width; k++) {
        bits = bits >>> 8 | (long) bytes[i * width + k] << 56;
      }
      if (floats) {
        values[i] =
            width == 8 ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) (bits >> 32));
      } else {
        // Only samples of one byte are unsigned.
        values[i] = (double) (width == 1 ? bits ^ Long.MIN_VALUE : bits) * 0x1p-63;
      }
    }
    return values;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
