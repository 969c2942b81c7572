import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Derives the float twin of every {@code Double*.java}, and the classes that each kernel template
 * stands for. The arguments are pairs of a source root and an output root.
 */
public final class Derive {
  private static final String TEMPLATE = "Template.java";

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
      if (!name.endsWith(TEMPLATE)) {
        derived.put(twin(name), twin(source));
        continue;
      }
      String fileName = file.getFileName().toString();
      Template.expand(fileName.replace(TEMPLATE, ""), source)
          .forEach(
              (type, code) -> {
                String target = name.replace(fileName, type + ".java");
                derived.put(target, code);
                derived.put(twin(target), twin(code));
              });
    }
    return derived;
  }

  /** A scalar declared {@code double} stays one; a scalar of the element type is a {@code var}. */
  private static String twin(String source) {
    return source
        .replaceAll("(?<!next|mapTo|applyAs|getAs)Double", "Float")
        .replace("double[", "float[")
        .replace("(double)", "(float)");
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

  /**
   * Expands a kernel's {@code …Template} class into code that C2 keeps in registers: its calls to
   * {@code DoubleVectors} are written out, and it is copied and unrolled for each shape that it
   * lists.
   */
  private static final class Template {
    /** Each call, and its expansion. The casts cost nothing, and stop C2 from boxing. */
    private static final Map<String, String> CALLS =
        Map.of(
            "load",
            "EXACT.cast(DoubleVector.fromArray(SPECIES, $0, $1))",
            "loadAddend",
            "DoubleVector.fromArray(SPECIES, $0, $1)",
            "broadcast",
            "EXACT.cast(DoubleVector.broadcast(SPECIES, $0))",
            "zero",
            "EXACT.cast(DoubleVector.zero(SPECIES))",
            "store",
            "EXACT.cast($0).intoArray($1, $2)",
            "plus",
            "EXACT.cast(EXACT.cast($0).add(EXACT.cast($1)))",
            "minus",
            "EXACT.cast(EXACT.cast($0).sub(EXACT.cast($1)))",
            "rearrange",
            "EXACT.cast(EXACT.cast($0).rearrange($1))",
            "mulAdd",
            "(io.ssmcascade.machine.Platform.FMA ? $0.fma($1, EXACT.cast($2)) : EXACT.cast($0.mul($1)).add(EXACT.cast($2)))");

    private static final Pattern CALL =
        Pattern.compile("(?<![\\w.])(" + String.join("|", CALLS.keySet()) + ")\\(");

    /**
     * Vectors by columns, then the name of a flag to set, then a number of lanes. Last comes Of,
     * with a constant SIZE.
     */
    private static final Pattern SHAPE =
        Pattern.compile("(\\d+)x(\\d+)([A-Za-z]*?)(\\d*)(?:Of(\\d+))?");

    private static final Pattern LOOP =
        Pattern.compile(
            "^( *)for \\(int (\\w+) = 0; \\2 < (VECTORS|COLUMNS|STEPS); \\2\\+\\+\\) \\{\\n(.*?)^\\1}\\n",
            Pattern.MULTILINE | Pattern.DOTALL);
    private static final Pattern ARRAY =
        Pattern.compile(
            "DoubleVector[\\[\\]]+ (\\w+) = new DoubleVector\\[VECTORS](\\[COLUMNS])?;");

    private Template() {}

    /** Returns each derived class's source, by its name. {@code stem} lacks the word Template. */
    static Map<String, String> expand(String stem, String source) {
      Map<String, String> classes = new LinkedHashMap<>();
      StringBuilder cases = new StringBuilder();
      for (Matcher line = Pattern.compile("// Shapes: (.*)").matcher(source); line.find(); ) {
        for (String shape : line.group(1).split(" ")) {
          classes.put(
              stem + shape, inline(unroll(source, shape)).replace(stem + "Template", stem + shape));
          cases.append("      case \"" + shape + "\" -> new " + stem + shape + "();\n");
        }
      }
      if (classes.isEmpty()) {
        return Map.of(stem, inline(source).replace(stem + "Template", stem));
      }
      // Its result is an Object so that the verifier loads none of the classes.
      classes.put(
          stem + "Shapes",
          source.lines().findFirst().orElseThrow()
              + "\nfinal class "
              + stem
              + "Shapes {\n  static Object of(String shape) {\n    return switch (shape) {\n"
              + cases
              + "      default -> throw new IllegalArgumentException(shape);\n    };\n  }\n}\n");
      return classes;
    }

    private static String inline(String source) {
      String code = source;
      for (Matcher call = CALL.matcher(code); call.find(); call = CALL.matcher(code)) {
        List<String> arguments = new ArrayList<>();
        int end = call.end();
        for (int depth = 1, start = end; depth > 0; end++) {
          char c = code.charAt(end);
          depth += c == '(' ? 1 : c == ')' ? -1 : 0;
          if (depth == 0 || (depth == 1 && c == ',')) {
            arguments.add(code.substring(start, end).strip());
            start = end + 1;
          }
        }
        String expansion = CALLS.get(call.group(1));
        for (int i = 0; i < arguments.size(); i++) {
          expansion = expansion.replace("$" + i, arguments.get(i));
        }
        code = code.substring(0, call.start()) + expansion + code.substring(end);
      }
      return code;
    }

    /** Unrolls the loops over a tile, and turns its arrays of vectors into local variables. */
    private static String unroll(String source, String shape) {
      Matcher parts = SHAPE.matcher(shape);
      if (!parts.matches()) {
        throw new IllegalArgumentException(shape);
      }
      int vectors = Integer.parseInt(parts.group(1));
      int columns = Integer.parseInt(parts.group(2));
      String code =
          source
              .replaceFirst("VECTORS = \\d+", "VECTORS = " + vectors)
              .replaceFirst("COLUMNS = \\d+", "COLUMNS = " + columns);
      if (!parts.group(3).isEmpty()) {
        String flag = parts.group(3).toUpperCase(Locale.ROOT);
        code = code.replaceFirst(flag + " = false", flag + " = true");
      }
      if (parts.group(5) != null) {
        code = code.replaceFirst("SIZE = 0", "SIZE = " + parts.group(5));
      }
      if (!parts.group(4).isEmpty()) {
        code = code.replaceFirst("LANES = [\\w.]+", "LANES = " + parts.group(4));
      }
      for (Matcher loop = LOOP.matcher(code); loop.find(); loop = LOOP.matcher(code)) {
        StringBuilder copies = new StringBuilder();
        Matcher count = Pattern.compile(" " + loop.group(3) + " = (\\d+);").matcher(code);
        for (int i = 0, end = count.find() ? Integer.parseInt(count.group(1)) : 0; i < end; i++) {
          String body = loop.group(4).replaceAll("\\b" + loop.group(2) + "\\b", "" + i);
          copies.append(loop.group(1) + "{\n" + body + loop.group(1) + "}\n");
        }
        code = code.substring(0, loop.start()) + copies + code.substring(loop.end());
      }
      String vectorArrays =
          ARRAY
              .matcher(code)
              .results()
              .map(array -> array.group(1))
              .distinct()
              .collect(Collectors.joining("|"));
      return ARRAY
          .matcher(code)
          .replaceAll(
              array -> locals(array.group(1), vectors, array.group(2) == null ? 0 : columns))
          .replaceAll("\\b(" + vectorArrays + ")\\[(\\d+)]", "$1_$2")
          .replaceAll("(_\\d+)\\[(\\d+)]", "$1_$2");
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
  }
}
