package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A MAT file of version 5 to 7, or one struct in it. Only the start of an unrelated variable is
 * read, so nothing in it can stand in the way. The libraries for this format stop at Octave's
 * objects and at a sparse matrix with spare room.
 */
public final class MatArchive implements Archive {
  static final int HEADER = 128;

  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int CHAR = 4;
  private static final int SPARSE = 5;
  private static final int LAST_NUMERIC = 15;
  private static final int OPAQUE = 17;
  static final int COMPLEX_FLAG = 0x800;
  private static final int LOGICAL_FLAG = 0x200;

  /** Opens a variable's elements, from its flags on. */
  private interface Source {
    InputStream open() throws IOException;
  }

  /** A variable whose content is next to be read. */
  private record Head(String name, int flags, List<Long> shape, MatElements content) {
    int kind() {
      return flags & 0xff;
    }
  }

  private final String label;
  private final ByteOrder order;
  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final Closeable owned;

  private MatArchive(String label, ByteOrder order, Closeable owned) {
    this.label = label;
    this.order = order;
    this.owned = owned;
  }

  /** Lists a file's variables. */
  public static MatArchive open(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      ByteBuffer tag = ByteBuffer.allocate(8);
      channel.read(tag, HEADER - 8);
      tag.order(tag.get(7) == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      MatArchive archive = new MatArchive(file.toString(), tag.order(), channel);
      for (long at = HEADER; at < channel.size(); ) {
        int got = channel.read(tag.clear(), at);
        long start = at + 8;
        at = start + Integer.toUnsignedLong(tag.getInt(4));
        if (got < 8 || at > channel.size()) {
          throw new BadFile(file, "truncated: a variable claims more bytes than the file holds");
        }
        boolean compressed = tag.getInt(0) == MatElements.COMPRESSED;
        Source source = () -> archive.variableAt(channel, start, compressed);
        if (at > start) {
          archive.sources.put(archive.head(archive.label, source).name, source);
        }
      }
      archive.sources.remove("");
      return archive;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private InputStream variableAt(FileChannel channel, long start, boolean compressed)
      throws IOException {
    InputStream in = new BufferedInputStream(Channels.newInputStream(channel.position(start)));
    if (compressed) {
      in = new InflaterInputStream(in);
      new MatElements(label, in, order).enter();
    }
    return in;
  }

  private Head head(String name, Source source) throws IOException {
    MatElements content = new MatElements(name, source.open(), order);
    double[] flags = content.numbers();
    if (flags.length == 0) {
      throw content.damaged();
    }
    int bits = (int) (long) flags[0];
    List<Long> shape =
        (bits & 0xff) == OPAQUE
            ? List.of()
            : Arrays.stream(content.numbers()).mapToObj(extent -> (long) extent).toList();
    if (shape.stream().anyMatch(extent -> extent < 0 || extent > Integer.MAX_VALUE)) {
      throw content.damaged();
    }
    return new Head(content.text(), bits, shape, content);
  }

  private Head head(String name) throws IOException {
    return head(label + ", " + name, Objects.requireNonNull(sources.get(name)));
  }

  @Override
  public List<String> names() {
    return List.copyOf(sources.keySet());
  }

  @Override
  public Variable read(String name) throws IOException {
    String where = label + ", " + name;
    Head head = head(name);
    if (head.kind() <= CHAR || head.kind() > LAST_NUMERIC) {
      String what =
          head.kind() == CHAR
              ? "text"
              : head.kind() == STRUCT ? "a struct" : "a cell array or an object";
      throw new BadFile(where, "expected a numeric matrix, got " + what + hint());
    }
    MatElements content = head.content;
    boolean complex = (head.flags & COMPLEX_FLAG) != 0;
    long[] extents = Variable.extents(where, head.shape);
    if (head.kind() == SPARSE) {
      double[] rowOf = content.numbers();
      double[] starts = content.numbers();
      // MATLAB tags a logical matrix's bytes as doubles, and they are all 1.
      double[] real =
          (head.flags & LOGICAL_FLAG) != 0
              ? Arrays.stream(rowOf).map(row -> 1).toArray()
              : content.numbers();
      return Variable.sparse(
          where,
          (int) extents[0],
          (int) extents[1],
          new Variable.Sparse(rowOf, starts, real, complex ? content.numbers() : null));
    }
    long count = extents[0] * extents[1];
    return Variable.byColumns(
        where, head.shape, content.values(count), complex ? content.values(count) : null);
  }

  @Override
  public @Nullable Archive fields(String name) throws IOException {
    Head head = head(name);
    if (head.kind() != STRUCT || head.shape.stream().anyMatch(extent -> extent != 1)) {
      return null;
    }
    int width = (int) head.content.values(1).applyAsDouble(0);
    String names = head.content.text();
    MatArchive fields = new MatArchive(label + ", " + name, order, () -> {});
    for (int at = 0; width > 0 && width <= names.length() - at; at += width) {
      ByteBuffer data = head.content.next().data();
      if (data.hasRemaining()) {
        fields.sources.put(
            names.substring(at, at + width).replaceFirst("(?s)\\x00.*", ""),
            () -> new ByteArrayInputStream(data.array(), data.arrayOffset(), data.limit()));
      }
    }
    return fields;
  }

  @Override
  public String hint() throws IOException {
    for (String name : names()) {
      Head head = head(name);
      if (head.kind() == OPAQUE) {
        head.content.text();
      }
      String kind = head.kind() == OPAQUE || head.kind() == OBJECT ? head.content.text() : "";
      if (List.of("ss", "tf", "zpk", "sparss").contains(kind)) {
        return "; MATLAB "
            + kind
            + " objects are not read: use [A,B,C,D] = ssdata("
            + name
            + "); save(name,'A','B','C','D')";
      }
    }
    return "";
  }

  @Override
  public void close() throws IOException {
    owned.close();
  }
}
