import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Derives the float twin of every {@code Double*.java}, and one unrolled class per tile shape from
 * {@code DoubleTileTemplate}. The arguments are pairs of a source root and an output root.
 */
public final class Derive {
  private static final String TEMPLATE = "DoubleTileTemplate";
  private static final String SHAPES =
      "1x1 2x1 3x1 4x1 1x2 2x2 3x2 4x2 1x6 2x6 3x6 4x6 2x4 3x3 1x12";
  private static final Pattern LOOP =
      Pattern.compile(
          "^( *)for \\(int (\\w+) = 0; \\2 < (VECTORS|COLUMNS|STEPS); \\2\\+\\+\\) \\{\\n(.*?)^\\1}\\n",
          Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern ARRAY =
      Pattern.compile("DoubleVector[\\[\\]]+ (\\w+) = new DoubleVector\\[VECTORS](\\[COLUMNS])?;");

  private Derive() {}

  public static void main(String[] args) throws IOException {
    for (int i = 0; i < args.length; i += 2) {
      write(Path.of(args[i + 1]), derive(Path.of(args[i])));
    }
  }

  private static Map<String, String> derive(Path root) throws IOException {
    Map<String, String> derived = new HashMap<>();
    for (Path file : filesUnder(root)) {
      if (!file.getFileName().toString().startsWith("Double")) {
        continue;
      }
      String name = root.relativize(file).toString();
      String source = Files.readString(file).replace("\r\n", "\n");
      if (!name.contains(TEMPLATE)) {
        derived.put(twin(name), twin(source));
        continue;
      }
      for (String shape : SHAPES.split(" ")) {
        String tile = "DoubleTile" + shape;
        String[] size = shape.split("x");
        String code =
            unroll(source, Integer.parseInt(size[0]), Integer.parseInt(size[1]))
                .replace(TEMPLATE, tile);
        derived.put(name.replace(TEMPLATE, tile), code);
        derived.put(twin(name.replace(TEMPLATE, tile)), twin(code));
      }
    }
    return derived;
  }

  /** A scalar declared {@code double} stays one; a scalar of the element type is a {@code var}. */
  private static String twin(String source) {
    return source
        .replaceAll("(?<!next|mapTo|applyAs)Double", "Float")
        .replace("double[", "float[")
        .replace("(double)", "(float)");
  }

  /** Unrolls the loops over the tile, and turns its arrays of vectors into local variables. */
  private static String unroll(String source, int vectors, int columns) {
    String code =
        source
            .replaceFirst("VECTORS = \\d+", "VECTORS = " + vectors)
            .replaceFirst("COLUMNS = \\d+", "COLUMNS = " + columns);
    for (Matcher loop = LOOP.matcher(code); loop.find(); loop = LOOP.matcher(code)) {
      StringBuilder copies = new StringBuilder();
      for (int i = 0; i < constant(code, loop.group(3)); i++) {
        String body = loop.group(4).replaceAll("\\b" + loop.group(2) + "\\b", "" + i);
        copies.append(loop.group(1) + "{\n" + body + loop.group(1) + "}\n");
      }
      code = code.substring(0, loop.start()) + copies + code.substring(loop.end());
    }
    return ARRAY
        .matcher(code)
        .replaceAll(array -> locals(array.group(1), vectors, array.group(2) == null ? 0 : columns))
        .replaceAll("\\[(\\d+)]", "_$1");
  }

  private static int constant(String code, String name) {
    return Integer.parseInt(code.replaceFirst("(?s).*? " + name + " = (\\d+);.*", "$1"));
  }

  private static String locals(String name, int vectors, int columns) {
    List<String> names = new ArrayList<>();
    for (int v = 0; v < vectors; v++) {
      for (int j = 0; j < Math.max(columns, 1); j++) {
        names.add(name + "_" + v + (columns == 0 ? "" : "_" + j));
      }
    }
    return "DoubleVector " + String.join(", ", names) + ";";
  }

  /** Leaves unchanged files alone, so that the compiler can skip them. */
  private static void write(Path root, Map<String, String> derived) throws IOException {
    for (Path stale : filesUnder(root)) {
      if (!derived.containsKey(root.relativize(stale).toString())) {
        Files.delete(stale);
      }
    }
    for (Map.Entry<String, String> entry : derived.entrySet()) {
      Path file = root.resolve(entry.getKey());
      String text = "// Derived by the build: edit its source instead.\n" + entry.getValue();
      if (!Files.exists(file) || !Files.readString(file).equals(text)) {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
      }
    }
  }

  private static List<Path> filesUnder(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(root)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
