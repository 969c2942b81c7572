package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The header of a .npy file, in format versions 1 to 3. The data starts {@code offset} bytes in.
 */
public record NpyHeader(NpyType type, boolean fortranOrder, List<Long> shape, int offset) {
  public static final String MAGIC = "\223NUMPY";

  /** NumPy itself refuses headers over 10,000 bytes unless told otherwise. */
  private static final int LONGEST = 1 << 16;

  private static final Pattern DESCR =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*u?(?:['\"]([^'\"]{0,40})['\"]|\\[)");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");

  /** Python 2 wrote an L after a long. */
  private static final Pattern EXTENT = Pattern.compile("(\\d{1,18})L?");

  /**
   * Reads the header of a file of {@code size} bytes, and checks that all its data can be there.
   */
  public static NpyHeader read(Object file, InputStream in, long size) throws IOException {
    byte[] start = exactly(file, in, 8);
    if (!new String(start, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
      throw new BadFile(file, "not in the .npy format; save it with numpy.save");
    }
    if (start[6] < 1 || start[6] > 3) {
      throw new BadFile(file, "expected .npy format version 1 to 3, got " + (start[6] & 0xff));
    }
    int width = start[6] == 1 ? 2 : 4;
    int length =
        ByteBuffer.wrap(Arrays.copyOf(exactly(file, in, width), 4))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    if (length < 0 || length > LONGEST) {
      throw new BadFile(
          file, "damaged: its header claims " + Integer.toUnsignedString(length) + " bytes");
    }
    String text = new String(exactly(file, in, length), StandardCharsets.ISO_8859_1);
    String descr = Objects.requireNonNullElse(field(file, DESCR, text, "descr"), "(structured)");
    NpyHeader header =
        new NpyHeader(
            NpyType.parse(file, descr),
            "True".equals(field(file, ORDER, text, "fortran_order")),
            shape(file, Objects.requireNonNull(field(file, SHAPE, text, "shape"))),
            start.length + width + length);
    double claimed =
        header.shape.stream()
            .mapToDouble(Long::doubleValue)
            .reduce(header.type.size(), (a, b) -> a * b);
    if (!(claimed <= size - header.offset)) {
      throw new BadFile(
          file,
          String.format(
              Locale.ROOT,
              "truncated: shape %s needs %.0f bytes of data, and there are %d",
              Variable.describe(header.shape),
              claimed,
              size - header.offset));
    }
    return header;
  }

  /** Returns a version 1 header for C order, padded so that the data starts at a multiple of 64. */
  public static ByteBuffer encode(String descr, List<Long> shape) {
    String text =
        "{'descr': '"
            + descr
            + "', 'fortran_order': False, 'shape': "
            + Variable.describe(shape)
            + ", }";
    text += " ".repeat(Math.floorMod(-(text.length() + 11), 64)) + "\n";
    return ByteBuffer.allocate(text.length() + 10)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((MAGIC + "\1\0").getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) text.length())
        .put(text.getBytes(StandardCharsets.ISO_8859_1))
        .flip();
  }

  public long count() {
    return shape.stream().reduce(1L, (a, b) -> a * b);
  }

  public static byte[] exactly(Object file, InputStream in, int count) throws IOException {
    // This grows with the bytes that really come, so a false claim allocates nothing.
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new BadFile(file, "truncated: the file ends early");
    }
    return bytes;
  }

  private static @Nullable String field(Object file, Pattern pattern, String text, String name)
      throws BadFile {
    Matcher match = pattern.matcher(text);
    if (!match.find()) {
      throw new BadFile(file, "damaged: its header has no valid " + name);
    }
    return match.group(1);
  }

  private static List<Long> shape(Object file, String text) throws BadFile {
    List<Long> shape = new ArrayList<>();
    String[] parts = text.split(",", -1);
    for (int i = 0; i < parts.length; i++) {
      Matcher extent = EXTENT.matcher(parts[i].strip());
      if (extent.matches()) {
        shape.add(Long.parseLong(extent.group(1)));
      } else if (i < parts.length - 1 || !parts[i].isBlank()) {
        throw new BadFile(file, "damaged: its header has no valid shape");
      }
    }
    return List.copyOf(shape);
  }
}
