package io.ssmcascade.cli.file;

import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.ObjectStruct;
import us.hebi.matlab.mat.types.Opaque;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/** A MAT file of version 5 to 7, read by mfl-core. */
public final class MatArchive implements Archive {
  private static final int HEADER = 128;
  private static final int COMPRESSED = 15;

  /** Deflate cannot shrink data by more than this factor. */
  private static final long MAX_INFLATION = 1032;

  private final Path file;
  private final long largest;
  private final Map<String, MatlabType> types = new LinkedHashMap<>();
  private final MatFile objects;

  public MatArchive(Path file) throws IOException {
    this.file = file;
    largest = largestElement(file);
    objects = load(null);
    for (MatFile.Entry entry : objects.getEntries()) {
      types.put(entry.getName(), entry.getValue().getType());
    }
    types.remove("");
  }

  /** Checks that the file holds all that its elements claim, and returns the most one can hold. */
  private static long largestElement(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer tag = ByteBuffer.allocate(8);
      channel.read(tag, HEADER - 8);
      tag.order(tag.get(7) == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      long largest = 0;
      for (long at = HEADER; at < channel.size(); ) {
        int got = channel.read(tag.clear(), at);
        long size = Integer.toUnsignedLong(tag.getInt(4));
        at += 8 + size;
        if (got < 8 || at > channel.size()) {
          throw new BadFile(file, "truncated: a variable claims more bytes than the file holds");
        }
        largest = Math.max(largest, tag.getInt(0) == COMPRESSED ? size * MAX_INFLATION : size);
      }
      return largest;
    }
  }

  /** Reads one variable; for null, notes all names and reads only the objects. */
  private MatFile load(@Nullable String name) throws IOException {
    try (Source source = Sources.openStreamingFile(file.toFile())) {
      return Mat5.newReader(source)
          .disableSubsystemProcessing()
          .setBufferAllocator(
              new BoundedAllocator(Math.min(largest, Runtime.getRuntime().maxMemory() / 2)))
          .setEntryFilter(
              header -> {
                if (name != null) {
                  return header.getName().equals(name);
                }
                types.put(header.getName(), header.getType());
                return header.getType() == MatlabType.Object
                    || header.getType() == MatlabType.Opaque;
              })
          .readMat();
    } catch (IOException | RuntimeException e) {
      throw new BadFile(
          file,
          "damaged or unsupported MAT file ("
              + Objects.requireNonNullElse(e.getMessage(), "it ends early")
              + ")");
    }
  }

  private record BoundedAllocator(long most) implements BufferAllocator {
    @Override
    public ByteBuffer allocate(int bytes) {
      if (bytes < 0 || bytes > most) {
        throw new IllegalArgumentException(
            "an array claims "
                + Integer.toUnsignedString(bytes)
                + " bytes, more than the file or the heap holds");
      }
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {
      // The collector frees heap buffers.
    }
  }

  @Override
  public List<String> names() {
    return List.copyOf(types.keySet());
  }

  @Override
  public Variable read(String name) throws IOException {
    String label = file + ", " + name;
    MatlabType type = types.get(name);
    boolean container =
        type == MatlabType.Cell
            || type == MatlabType.Structure
            || type == MatlabType.Object
            || type == MatlabType.Opaque;
    Array array = container ? null : load(name).getArray(name);
    if (!(array instanceof us.hebi.matlab.mat.types.Matrix matrix)) {
      throw new BadFile(
          label, "expected a numeric matrix, got a variable of class " + type + hint());
    }
    List<Long> shape = Arrays.stream(matrix.getDimensions()).mapToObj(Long::valueOf).toList();
    long[] extents = Variable.extents(label, shape);
    int rows = (int) extents[0];
    int columns = (int) extents[1];
    try {
      if (matrix instanceof Sparse sparse) {
        return sparse(label, shape, sparse);
      }
      if (rows < 0 || columns < 0) {
        throw new BadFile(label, "damaged: its shape is negative");
      }
      // mfl-core reads a uint64 through a signed long.
      boolean unsigned = type == MatlabType.UInt64;
      Matrix.Entry real =
          (i, j) ->
              matrix.getDouble(i + j * rows)
                  + (unsigned && matrix.getLong(i + j * rows) < 0 ? 0x1p64 : 0);
      return new Variable(
          label,
          shape,
          rows,
          columns,
          rows,
          columns,
          real,
          matrix.isComplex() ? (i, j) -> matrix.getImaginaryDouble(i + j * rows) : null);
    } catch (IndexOutOfBoundsException | IllegalStateException e) {
      throw new BadFile(label, "damaged: its entries do not fit its shape");
    }
  }

  /** Finds the bandwidths, so that a large banded matrix never becomes a full array. */
  private static Variable sparse(String label, List<Long> shape, Sparse sparse) {
    int rows = sparse.getNumRows();
    int[] reach = new int[2];
    Map<Long, double[]> entries = new HashMap<>();
    sparse.forEach(
        (i, j, real, imaginary) -> {
          Objects.checkIndex(i, rows);
          reach[0] = Math.max(reach[0], i - j);
          reach[1] = Math.max(reach[1], j - i);
          entries.put(i + (long) j * rows, new double[] {real, imaginary});
        });
    double[] zero = new double[2];
    return new Variable(
        label,
        shape,
        rows,
        sparse.getNumCols(),
        reach[0],
        reach[1],
        (i, j) -> entries.getOrDefault(i + (long) j * rows, zero)[0],
        sparse.isComplex() ? (i, j) -> entries.getOrDefault(i + (long) j * rows, zero)[1] : null);
  }

  @Override
  public String hint() {
    for (MatFile.Entry entry : objects.getEntries()) {
      Array value = entry.getValue();
      String kind =
          value instanceof Opaque opaque
              ? opaque.getClassName()
              : value instanceof ObjectStruct object ? object.getClassName() : "";
      if (List.of("ss", "tf", "zpk", "sparss").contains(kind)) {
        return "; MATLAB "
            + kind
            + " objects are not read: use [A,B,C,D] = ssdata("
            + entry.getName()
            + "); save(name,'A','B','C','D','-v7')";
      }
    }
    return types.containsValue(MatlabType.Structure)
        ? "; to save a struct's fields as variables, use save(name,'-struct','s','-v7')"
        : "";
  }

  @Override
  public void close() throws IOException {
    objects.close();
  }
}
