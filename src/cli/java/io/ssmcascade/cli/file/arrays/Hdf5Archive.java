package io.ssmcascade.cli.file.arrays;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A MAT file of version 7.3, or one struct in it, read by jHDF. Dimensions are stored reversed. */
public final class Hdf5Archive implements Archive {
  private final String label;
  private final Map<String, Node> nodes = new TreeMap<>();
  private final Closeable owned;

  private Hdf5Archive(String label, Group group, Closeable owned) {
    this.label = label;
    this.owned = owned;
    // A link could lead to another file, and names that start with # are MATLAB's own.
    group
        .getChildren()
        .forEach(
            (name, node) -> {
              if (!node.isLink() && !name.startsWith("#")) {
                nodes.put(name, node);
              }
            });
  }

  /** Lists a file's variables. */
  public static Archive open(Path file) throws IOException {
    try {
      HdfFile root = new HdfFile(file);
      return new Hdf5Archive(file.toString(), root, root::close);
    } catch (RuntimeException unreadable) {
      throw new BadFile(
          file,
          "this MAT v7.3 file is truncated or damaged; save it again, or with save(name, '-v7')");
    }
  }

  @Override
  public List<String> names() {
    return List.copyOf(nodes.keySet());
  }

  @Override
  public Variable read(String name) throws IOException {
    String where = label + ", " + name;
    try {
      Node node = Objects.requireNonNull(nodes.get(name));
      String kind = attribute(node, "MATLAB_class");
      if (!kind.matches("|double|single|logical|u?int\\d+")) {
        throw new BadFile(
            where, "expected a numeric matrix, got a variable of class " + kind + hint());
      }
      if (node instanceof Group group) {
        return sparse(where, group);
      }
      Dataset dataset = (Dataset) node;
      if (attribute(node, "MATLAB_empty").equals("1")) {
        return Variable.byColumns(where, List.of(0L, 0L), i -> 0, null);
      }
      List<Long> shape =
          new ArrayList<>(Arrays.stream(dataset.getDimensions()).mapToObj(Long::valueOf).toList());
      Collections.reverse(shape);
      List<double[]> parts = parts(where, dataset);
      return Variable.byColumns(
          where, shape, i -> parts.get(0)[i], parts.size() > 1 ? i -> parts.get(1)[i] : null);
    } catch (RuntimeException unreadable) {
      throw new BadFile(
          where,
          "not a matrix that can be read from MAT v7.3; save it again with save(name, '-v7')");
    }
  }

  private static Variable sparse(String where, Group group) throws BadFile {
    double[] starts = parts(where, (Dataset) group.getChild("jc")).get(0);
    boolean empty = group.getChild("data") == null;
    double[] rowOf = empty ? new double[0] : parts(where, (Dataset) group.getChild("ir")).get(0);
    List<double[]> parts = empty ? List.of(rowOf) : parts(where, (Dataset) group.getChild("data"));
    return Variable.sparse(
        where,
        Integer.parseInt(attribute(group, "MATLAB_sparse")),
        starts.length - 1,
        new Variable.Sparse(rowOf, starts, parts.get(0), parts.size() > 1 ? parts.get(1) : null));
  }

  /** Returns the real parts, and any imaginary ones. */
  private static List<double[]> parts(String where, Dataset dataset) throws BadFile {
    if (dataset.getSize() > Runtime.getRuntime().maxMemory() / 8 / Double.BYTES) {
      throw new BadFile(where, "too large to hold (a signal in a .npy of its own is streamed)");
    }
    if (dataset.isCompound()) {
      Map<?, ?> complex = (Map<?, ?>) dataset.getData();
      return List.of(
          flat(Objects.requireNonNull(complex.get("real"))),
          flat(Objects.requireNonNull(complex.get("imag"))));
    }
    return List.of(flat(dataset.isScalar() ? dataset.getData() : dataset.getDataFlat()));
  }

  private static double[] flat(Object data) {
    if (data instanceof double[] values) {
      return values;
    }
    if (data instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    return IntStream.range(0, Array.getLength(data))
        .mapToObj(i -> flat(Array.get(data, i)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static String attribute(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    Object data = attribute == null ? "" : attribute.getData();
    return String.valueOf(data.getClass().isArray() ? Array.get(data, 0) : data);
  }

  @Override
  public @Nullable Archive fields(String name) throws BadFile {
    try {
      return nodes.get(name) instanceof Group group && attribute(group, "MATLAB_sparse").isEmpty()
          ? new Hdf5Archive(label + ", " + name, group, () -> {})
          : null;
    } catch (RuntimeException unreadable) {
      throw new BadFile(label + ", " + name, "this struct is truncated or damaged");
    }
  }

  @Override
  public String hint() {
    return "; for a MATLAB ss, tf or zpk object, use [A,B,C,D] = ssdata(sys); save(name,'A','B','C','D')";
  }

  @Override
  public void close() throws IOException {
    owned.close();
  }
}
