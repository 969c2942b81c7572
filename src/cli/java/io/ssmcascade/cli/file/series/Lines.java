package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The lines of a text file in any common encoding, with any line ends. */
public final class Lines implements Closeable {
  /** The longest line, in characters. */
  static final int LONGEST = 1 << 21;

  /** Bytes from which the encoding is told. */
  private static final int SAMPLE = 1 << 16;

  /** A line's text and its number from 1. A quoted line end makes the {@code last} a later one. */
  public record Line(long number, long last, String text) {}

  private final Path file;
  private final Reader reader;
  private final boolean guessed;
  private final char[] buffer = new char[1 << 14];
  private int at;
  private int end;
  private long number;
  private boolean afterReturn;

  /** Opens a file. */
  public Lines(Path file) throws IOException {
    this.file = file;
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    in.mark(SAMPLE);
    byte[] start = in.readNBytes(SAMPLE);
    in.reset();
    Charset charset = encoding(start);
    guessed = !charset.name().startsWith("UTF");
    reader = new InputStreamReader(in, charset);
  }

  /** Goes by the byte-order mark, or by where the zeros of ASCII characters fall. */
  static Charset encoding(byte[] start) {
    String head = new String(start, 0, Math.min(4, start.length), StandardCharsets.ISO_8859_1);
    if (head.matches("(?s)(\377\376|[^\0]\0)\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.matches("(?s)\0\0(\376\377|\0[^\0])")) {
      return Charset.forName("UTF-32BE");
    }
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (head.startsWith("\377\376") || 4 * zeros[1] > start.length) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.startsWith("\376\377") || 4 * zeros[0] > start.length) {
      return StandardCharsets.UTF_16BE;
    }
    boolean utf8 =
        !StandardCharsets.UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false)
            .isError();
    return utf8 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
  }

  /** Returns whether the file is in some code page, of which Western Windows's is only a guess. */
  boolean isEncodingGuessed() {
    return guessed;
  }

  /** Returns the next line, or null at the end. A line end inside a quoted cell is a space. */
  public @Nullable Line next() throws IOException {
    StringBuilder text = new StringBuilder();
    long first = ++number;
    boolean quoted = false;
    char before = ',';
    while (at < end || fill()) {
      char c = buffer[at++];
      boolean skipped = (c == '\n' && afterReturn) || c == '\ufeff' || c == '\032';
      afterReturn = c == '\r';
      if (skipped) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        if (!quoted) {
          return new Line(first, number, text.toString());
        }
        number++;
        c = ' ';
      }
      if (c == '"') {
        quoted = !quoted && ",;|\t \"".indexOf(before) >= 0;
      }
      before = c;
      if (text.append(c).length() > LONGEST) {
        throw new BadFile(
            file,
            "line "
                + first
                + " has over "
                + LONGEST
                + " characters, or a quote that is not closed");
      }
    }
    if (quoted) {
      throw new BadFile(file, "line " + first + " has a quote that is not closed");
    }
    return text.isEmpty() ? null : new Line(first, number, text.toString());
  }

  private boolean fill() throws IOException {
    at = 0;
    end = Math.max(0, reader.read(buffer));
    return end > 0;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
