package io.ssmcascade.cli;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterInputStream;

/** Writes the elements of a little-endian MAT v5 file. */
final class Mat {
  private static final int MATRIX = 14;

  private Mat() {}

  static byte[] file(byte[]... variables) {
    String header = String.format("%-124s\0\1IM", "MATLAB 5.0 MAT-file");
    return joined(header.getBytes(StandardCharsets.ISO_8859_1), joined(variables));
  }

  /** Returns a matrix of doubles, given column by column. */
  static byte[] dense(String name, int rows, int columns, double... values) {
    return variable(6, name, rows, columns, doubles(values));
  }

  static byte[] complex(String name, double real, double imaginary) {
    return variable(6 | 0x800, name, 1, 1, doubles(real), doubles(imaginary));
  }

  /** Returns a matrix of class int8 or uint8. */
  static byte[] bytes(String name, boolean signed, int rows, int columns, int... values) {
    byte[] data = new byte[values.length];
    IntStream.range(0, data.length).forEach(i -> data[i] = (byte) values[i]);
    return variable(signed ? 8 : 9, name, rows, columns, element(signed ? 1 : 2, data));
  }

  static byte[] sparse(String name, int size, int[] rows, int[] columnStarts, double... values) {
    return element(
        MATRIX,
        joined(
            element(6, ints(5, values.length)),
            element(5, ints(size, size)),
            text(name),
            element(5, ints(rows)),
            element(5, ints(columnStarts)),
            doubles(values)));
  }

  /** Returns an object of a classdef class, whose content is elsewhere in the file. */
  static byte[] object(String name, String className) {
    byte[] handle = variable(13, "", 6, 1, element(6, ints(0xdd000000, 2, 1, 1, 1, 1)));
    return element(
        MATRIX, joined(element(6, ints(17, 0)), text(name), text("MCOS"), text(className), handle));
  }

  /** Returns a struct, each of whose fields has a name of one letter. */
  static byte[] struct(String name, String fields, byte[]... values) {
    return struct(name, List.of(fields.split("")), values);
  }

  /** Returns a struct whose fields have names of up to seven letters. */
  static byte[] struct(String name, List<String> fields, byte[]... values) {
    StringBuilder names = new StringBuilder();
    fields.forEach(field -> names.append(field).append("\0".repeat(8 - field.length())));
    return variable(2, name, 1, 1, element(5, ints(8)), text(names.toString()), joined(values));
  }

  static byte[] compressed(byte[] variable) throws IOException {
    byte[] data = new DeflaterInputStream(new ByteArrayInputStream(variable)).readAllBytes();
    return joined(ints(15, data.length), data);
  }

  private static byte[] variable(int flags, String name, int rows, int columns, byte[]... parts) {
    return element(
        MATRIX,
        joined(
            element(6, ints(flags, 0)),
            element(5, ints(rows, columns)),
            text(name),
            joined(parts)));
  }

  private static byte[] text(String text) {
    return element(1, text.getBytes(StandardCharsets.US_ASCII));
  }

  private static byte[] doubles(double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return element(9, bytes.array());
  }

  private static byte[] ints(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }

  private static byte[] element(int type, byte[] data) {
    return joined(ints(type, data.length), data, new byte[-data.length & 7]);
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
