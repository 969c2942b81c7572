package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * How a WAV file stores its samples, as the chunk {@code fmt} says.
 *
 * @param width the bytes that one value takes, of which the upper ones are used
 * @param speakers the channel mask, or 0 where the file names no speakers
 */
record WavHeader(boolean floats, int channels, int width, long rate, int speakers) {
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xfffe;

  /** An extensible header names its format by a GUID: the plain tag, and then these bytes. */
  private static final byte[] GUID = HexFormat.of().parseHex("000000001000800000aa00389b71");

  /** Writers to a pipe claim about 2 GB, or 4 GB, since they cannot go back to the header. */
  private static final long UNKNOWN_SIZE = 0x7fff_0000L;

  private static final long ALL_ONES = 0xffff_ffffL;
  private static final int LONGEST = 82;

  /** Where a file's samples are. */
  record Data(WavHeader header, long start, long frames) {}

  int frameBytes() {
    return channels * width;
  }

  /** Walks the chunks of a file. The size of the whole is often wrong, and plays no part. */
  static Data read(Object file, FileChannel in, Notes notes) throws IOException {
    WavHeader header = null;
    long start = -1;
    long size = 0;
    long longSize = -1;
    for (long at = 12; (header == null || start < 0) && at + 8 <= in.size(); ) {
      ByteBuffer chunk = bytes(in, at, 8);
      long claimed = Integer.toUnsignedLong(chunk.getInt(4));
      if (name(chunk).equals("fmt ")) {
        header = format(file, bytes(in, at + 8, (int) Math.min(claimed, 40)), notes);
      } else if (name(chunk).equals("ds64") && at + 24 <= in.size()) {
        // RF64 keeps the length here, and fills the usual field with ones.
        longSize = bytes(in, at + 16, 8).getLong();
      } else if (name(chunk).equals("data")) {
        claimed = claimed == ALL_ONES && longSize >= 0 ? Math.min(longSize, 1L << 62) : claimed;
        start = at + 8;
        size = claimed;
      }
      at += 8 + claimed;
      // A chunk of odd size is padded, though not by every writer.
      at += claimed % 2 == 1 && !isChunk(in, at) ? 1 : 0;
    }
    if (header == null || start < 0) {
      throw new BadFile(
          file,
          "truncated or damaged: this WAV file has no "
              + (header == null ? "fmt" : "data")
              + " chunk");
    }
    long left = in.size() - start;
    boolean strayBytes =
        left > size + size % 2
            && !isChunk(in, start + size)
            && !isChunk(in, start + size + size % 2);
    boolean placeholder =
        (size >= UNKNOWN_SIZE && size <= 1L << 31) || (size >= 0xffff_0000L && size <= ALL_ONES);
    boolean unknown =
        size > left
            ? placeholder && size != longSize
            // A length of over 4 GB may also have wrapped round.
            : strayBytes && (size == 0 || placeholder || left - size > ALL_ONES);
    if (unknown) {
      notes.note(file + ": its header gives no length, so it is read to the end of the file");
      size = left;
    } else if (size > left) {
      throw new BadFile(file, "truncated: its header claims more samples than the file holds");
    } else if (left - size > 8 && strayBytes) {
      notes.warn(
          file
              + ": the "
              + (left - size)
              + " bytes after the length that its header gives are left out");
    }
    if (size % header.frameBytes() > (unknown ? 1 : 0)) {
      notes.warn(file + ": its last sample is not whole, and is left out");
    }
    return new Data(header, start, size / header.frameBytes());
  }

  private static WavHeader format(Object file, ByteBuffer chunk, Notes notes) throws BadFile {
    boolean extensible = chunk.limit() >= 2 && chunk.getChar(0) == EXTENSIBLE;
    if (chunk.limit() < (extensible ? 40 : 16)) {
      throw new BadFile(file, "truncated or damaged: the format of this WAV file is cut short");
    }
    int tag = chunk.getChar(extensible ? 24 : 0);
    int channels = chunk.getChar(2);
    long rate = Integer.toUnsignedLong(chunk.getInt(4));
    int block = chunk.getChar(12);
    int bits = chunk.getChar(14);
    if (tag != PCM && tag != FLOAT) {
      throw new BadFile(
          file, "this WAV file is compressed, in format " + tag + "; save it as PCM or as floats");
    }
    int needed = (bits + 7) / 8;
    // Some writers give the bytes of one value, or nothing, for those of a block.
    boolean unset = block == 0 || (block == needed && channels > 1);
    int width = unset || channels == 0 ? needed : block / channels;
    boolean known =
        tag == FLOAT
            ? bits == 8 * width && (width == 4 || width == 8)
            : needed >= 1 && needed <= width && width <= 4;
    if (!known || channels == 0 || rate == 0 || (!unset && block != width * channels)) {
      throw new BadFile(
          file,
          "WAV with "
              + channels
              + " channel(s) of "
              + bits
              + " bits in blocks of "
              + block
              + " bytes, at "
              + rate
              + " Hz, is not read; save it as PCM or as floats");
    }
    if (width > needed) {
      notes.note(file + ": its " + bits + " bits are taken as the upper ones of " + 8 * width);
    }
    return new WavHeader(tag == FLOAT, channels, width, rate, extensible ? chunk.getInt(20) : 0);
  }

  /** Returns whether a name of four printable characters stands here, with a size that fits. */
  private static boolean isChunk(FileChannel in, long at) throws IOException {
    ByteBuffer chunk = bytes(in, at, 8);
    return chunk.limit() == 8
        && name(chunk).matches("[\\w ]{4}")
        && Integer.toUnsignedLong(chunk.getInt(4))
            <= (name(chunk).equals("data") ? 1L << 32 : in.size() - at - 8);
  }

  private static String name(ByteBuffer chunk) {
    return StandardCharsets.ISO_8859_1.decode(chunk.slice(0, 4)).toString();
  }

  private static ByteBuffer bytes(FileChannel in, long at, int count) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    int got = 0;
    while (bytes.hasRemaining() && got >= 0) {
      got = in.read(bytes, at + bytes.position());
    }
    return bytes.flip();
  }

  /** Returns whether the format's sizes can describe this many samples. */
  boolean holds(long frames) {
    return frameBytes() <= Short.MAX_VALUE
        && frames * frameBytes() <= 0xffff_ffffL - LONGEST
        && frameBytes() * rate <= Integer.MAX_VALUE;
  }

  /** Returns all that precedes this many samples. */
  ByteBuffer encode(long frames) {
    int tag = floats ? FLOAT : PCM;
    int usual = channels == 1 ? 4 : 3;
    boolean extensible =
        channels > 2 || (!floats && width > 2) || (speakers != 0 && speakers != usual);
    long size = frames * frameBytes();
    ByteBuffer head = ByteBuffer.allocate(LONGEST).order(ByteOrder.LITTLE_ENDIAN);
    head.put(ascii("RIFF"))
        .putInt(0)
        .put(ascii("WAVEfmt "))
        .putInt((extensible ? 40 : 16) + (floats ? 2 : 0));
    head.putShort((short) (extensible ? EXTENSIBLE : tag)).putShort((short) channels);
    head.putInt((int) rate).putInt((int) rate * frameBytes());
    head.putShort((short) frameBytes()).putShort((short) (8 * width));
    if (extensible) {
      head.putShort((short) 22).putShort((short) (8 * width));
      head.putInt(speakers == 0 && channels <= 2 ? usual : speakers)
          .putShort((short) tag)
          .put(GUID);
    }
    if (floats) {
      // This is cbSize in a plain header. SoX looks for it after an extensible one too.
      head.putShort((short) 0);
    }
    if (floats || extensible) {
      head.put(ascii("fact")).putInt(4).putInt((int) frames);
    }
    head.put(ascii("data")).putInt((int) size);
    return head.putInt(4, (int) (head.position() - 8 + size + size % 2)).flip();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
