package io.ssmcascade.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes .npy and .npz files as NumPy does, and reads the command line's output. */
final class Npy {
  private Npy() {}

  /** Returns doubles in C order. */
  static byte[] of(String shape, double... values) {
    return of(1, "<f8", false, shape, values);
  }

  /** The values are in the order of storage; a complex one takes two. */
  static byte[] of(int version, String descr, boolean fortran, String shape, double... values) {
    byte[] text =
        ("{'descr': '"
                + descr
                + "', 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': ("
                + shape
                + "), }\n")
            .getBytes(StandardCharsets.UTF_8);
    ByteBuffer file =
        ByteBuffer.allocate(12 + text.length + 16 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("\223NUMPY".getBytes(StandardCharsets.ISO_8859_1))
        .put((byte) version)
        .put((byte) 0)
        .putShort((short) text.length);
    file.put(new byte[version == 1 ? 0 : 2]).put(text);
    for (double value : values) {
      byte[] bytes = littleEndian(descr.substring(1), value);
      for (int i = 0; i < bytes.length; i++) {
        file.put(bytes[descr.startsWith(">") ? bytes.length - 1 - i : i]);
      }
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  private static byte[] littleEndian(String type, double value) {
    ByteBuffer bytes = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    long fraction = Double.doubleToLongBits(value) << 12;
    int sign = value < 0 ? 0x8000 : 0;
    int exponent = Math.getExponent(value);
    switch (type) {
      case "f8", "c16" -> bytes.putDouble(value);
      case "f4", "c8" -> bytes.putFloat((float) value);
      case "f2" ->
          bytes.putShort((short) (value == 0 ? 0 : sign | (exponent + 15) << 10 | fraction >>> 54));
      case "f16" ->
          bytes
              .putLong(value == 0 ? 0 : 1L << 63 | fraction >>> 1)
              .putLong(value == 0 ? 0 : sign | (exponent + 16383));
      default -> bytes.putLong(new BigDecimal(value).longValue()).position(type.charAt(1) - '0');
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  static byte[] zip(boolean compressed, Map<String, byte[]> arrays) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(file)) {
      for (Map.Entry<String, byte[]> array : new TreeMap<>(arrays).entrySet()) {
        ZipEntry entry = new ZipEntry(array.getKey() + ".npy");
        entry.setTime(0);
        if (!compressed) {
          CRC32 sum = new CRC32();
          sum.update(array.getValue());
          entry.setMethod(ZipEntry.STORED);
          entry.setSize(array.getValue().length);
          entry.setCrc(sum.getValue());
        }
        zip.putNextEntry(entry);
        zip.write(array.getValue());
      }
    }
    return file.toByteArray();
  }

  static String header(Path file) throws IOException {
    String text = Files.readString(file, StandardCharsets.ISO_8859_1);
    return text.substring(10, 10 + text.charAt(8));
  }

  /** Reads floats or doubles from a file of version 1, in the order of storage. */
  static double[] read(Path file) throws IOException {
    String header = header(file);
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(file))
            .order(ByteOrder.LITTLE_ENDIAN)
            .position(10 + header.length());
    boolean single = header.contains("<f4");
    double[] values = new double[bytes.remaining() / (single ? 4 : 8)];
    Arrays.setAll(values, i -> single ? bytes.getFloat() : bytes.getDouble());
    return values;
  }
}
