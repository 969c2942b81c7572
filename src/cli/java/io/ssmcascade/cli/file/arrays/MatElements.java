package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipException;

/**
 * Reads the tagged elements inside one variable of a MAT file of version 5 to 7. Sizes are never
 * trusted: memory grows only with the bytes that really come.
 */
final class MatElements {
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;

  /** The bytes of one value, by the element's type; 0 where it holds no numbers. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};

  private final String label;
  private final InputStream in;
  private final ByteOrder order;

  /** The padding that the last element has left unread. */
  private int padding;

  /** An element's type and its data. */
  record Element(int type, ByteBuffer data) {}

  MatElements(String label, InputStream in, ByteOrder order) {
    this.label = label;
    this.in = in;
    this.order = order;
  }

  Element next() throws IOException {
    bytes(padding);
    ByteBuffer tag = bytes(8);
    int first = tag.getInt(0);
    // Up to four bytes share a tag with their size and type.
    if (first >>> 16 != 0) {
      padding = 0;
      return new Element(first & 0xffff, tag.slice(4, Math.min(4, first >>> 16)).order(order));
    }
    int size = tag.getInt(4);
    if (size < 0 || size > Runtime.getRuntime().maxMemory() / 4) {
      throw new BadFile(
          label,
          "damaged, or too large to hold: an array claims "
              + Integer.toUnsignedString(size)
              + " bytes (a signal in a .npy of its own is streamed)");
    }
    padding = -size & 7;
    return new Element(first, bytes(size));
  }

  /** Passes the tag of a variable whose size does not matter. */
  void enter() throws IOException {
    if (bytes(8).getInt(0) != MATRIX) {
      throw damaged();
    }
  }

  private ByteBuffer bytes(int count) throws IOException {
    try {
      byte[] bytes = in.readNBytes(count);
      if (bytes.length == count) {
        return ByteBuffer.wrap(bytes).order(order);
      }
    } catch (ZipException | EOFException broken) {
      throw damaged();
    }
    throw damaged();
  }

  BadFile damaged() {
    return new BadFile(label, "damaged: its entries do not fit its shape");
  }

  String text() throws IOException {
    return StandardCharsets.ISO_8859_1.decode(next().data).toString();
  }

  double[] numbers() throws IOException {
    Element element = next();
    IntToDoubleFunction value = values(element);
    return IntStream.range(0, element.data.limit() / WIDTHS[element.type])
        .mapToDouble(value)
        .toArray();
  }

  /** Returns the next element's values, of which there must be this many. */
  IntToDoubleFunction values(long count) throws IOException {
    Element element = next();
    IntToDoubleFunction value = values(element);
    if (element.data.limit() / WIDTHS[element.type] != count) {
      throw damaged();
    }
    return value;
  }

  private IntToDoubleFunction values(Element element) throws BadFile {
    ByteBuffer data = element.data;
    return switch (element.type) {
      case 1 -> data::get;
      case 2 -> i -> data.get(i) & 0xff;
      case 3 -> i -> data.getShort(2 * i);
      case 4 -> i -> data.getChar(2 * i);
      case 5 -> i -> data.getInt(4 * i);
      case 6 -> i -> (double) Integer.toUnsignedLong(data.getInt(4 * i));
      case 7 -> i -> data.getFloat(4 * i);
      case 9 -> i -> data.getDouble(8 * i);
      case 12 -> i -> (double) data.getLong(8 * i);
      case 13 -> i -> (double) data.getLong(8 * i) + (data.getLong(8 * i) < 0 ? 0x1p64 : 0);
      default -> throw damaged();
    };
  }
}
