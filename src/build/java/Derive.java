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
 * Derives the float copy of every {@code Double*.java}, and the classes that each kernel template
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
        derived.put(inFloat(name), inFloat(source));
        continue;
      }
      String stem = file.getFileName().toString().replace(TEMPLATE, "");
      new Template(stem, source, shared(root))
          .classes()
          .forEach(
              (suffix, code) -> {
                String target = name.replace(TEMPLATE, suffix + ".java");
                derived.put(target, code);
                derived.put(inFloat(target), inFloat(code));
              });
    }
    return derived;
  }

  /** Returns the source of the inline methods that any template may call. */
  private static String shared(Path root) throws IOException {
    Path kernel = root.resolve("io/ssmcascade/kernel");
    return Files.readString(kernel.resolve("DoubleVectors.java"))
        + Files.readString(kernel.resolve("DoubleSums.java"));
  }

  /** A scalar declared {@code double} stays one; a scalar of the element type is a {@code var}. */
  private static String inFloat(String source) {
    return source
        .replaceAll("(?<!next|mapTo|IntTo|applyAs|getAs)Double", "Float")
        .replaceAll("double(\\s*\\[)", "float$1")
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
   * Expands a {@code …Template} class into code that C2 keeps in registers, in three steps.
   *
   * <ol>
   *   <li>Each call of an {@code @Inline} method is replaced by the method's body.
   *   <li>A loop up to a constant that is declared as {@code TileCode.within(…, most)} is unrolled
   *       that many times, with each copy under a test that C2 folds.
   *   <li>An array whose length is such a constant becomes local variables.
   * </ol>
   *
   * <p>Whatever it cannot expand fails the build.
   */
  private static final class Template {
    /**
     * The most sums of a tile that declares no SUMS. HotSpot compiles no method over 8,000 bytes.
     */
    private static final int MOST_SUMS = 24;

    private static final int MOST_COLUMNS = 8;

    private static final Pattern INLINE =
        Pattern.compile("@Inline\\b[^{}]*?static (\\w+) (\\w+)\\(([^)]*)\\) \\{");
    private static final Pattern BOUND =
        Pattern.compile("int (\\w+) =\\s*TileCode.within\\(.*, (\\d+)\\);");
    private static final Pattern ARRAY =
        Pattern.compile("(\\w+)((?:\\[])+) (\\w+) = new \\1\\[([A-Z]+)](?:\\[([A-Z]*)])?;");

    private record Macro(List<String> parameters, String body, boolean isVoid) {}

    private final String name;
    private final String source;
    private final Map<String, Macro> macros = new HashMap<>();
    private final Map<String, Integer> bounds = new HashMap<>();

    Template(String name, String source, String shared) {
      this.name = name;
      takeMacros(shared.replace("Platform.", "io.ssmcascade.machine.Platform."));
      this.source = takeMacros(source);
    }

    /** Records the inline methods, and returns the code without them. */
    private String takeMacros(String code) {
      StringBuilder rest = new StringBuilder();
      int at = 0;
      for (Matcher method = INLINE.matcher(code); method.find(at); ) {
        int end = closing(code, method.end(), '{', '}');
        String body = code.substring(method.end(), end).replaceAll("//.*", "").strip();
        boolean isVoid = method.group(1).equals("void");
        if (!isVoid) {
          require(
              body.matches("return\\s[^;]*;"), method.group(2) + " is not one return statement");
          body = body.substring("return".length(), body.length() - 1).strip();
        }
        List<String> parameters =
            arguments(method.group(3)).stream()
                .map(parameter -> parameter.replaceFirst("(?s).*\\s", ""))
                .toList();
        macros.put(method.group(2), new Macro(parameters, body, isVoid));
        rest.append(code, at, method.start());
        at = end + 1;
      }
      return rest + code.substring(at);
    }

    /** Returns a class for each height, by the end of its name. One for all would be too long. */
    Map<String, String> classes() {
      Map<String, Integer> declared = new HashMap<>();
      for (Matcher bound = BOUND.matcher(source); bound.find(); ) {
        declared.put(bound.group(1), Integer.parseInt(bound.group(2)));
      }
      Map<String, String> classes = new HashMap<>();
      for (int height = 1; height <= declared.getOrDefault("VECTORS", 1); height++) {
        int sums = declared.getOrDefault("SUMS", MOST_SUMS);
        int columns = height == 1 ? sums : Math.min(MOST_COLUMNS, sums / height);
        bounds.putAll(declared);
        bounds.computeIfPresent("COLUMNS", (constant, most) -> Math.min(most, columns));
        bounds.put("VECTORS", height);
        String suffix = "Code" + (source.contains("TileCode.of(") ? height : "");
        String code =
            source.replaceFirst(
                "(COLUMNS =\\s*TileCode.within\\(.*), \\d+\\);",
                "$1, " + bounds.get("COLUMNS") + ");");
        // As a literal, it lets javac drop what other heights need.
        code = code.replaceFirst("VECTORS =\\s*TileCode.within.*;", "VECTORS = " + height + ";");
        classes.put(suffix, expand(code).replace(name + "Template", name + suffix));
      }
      return classes;
    }

    private String expand(String template) {
      String code = withoutArrays(unrolled(inlined(template)));
      require(
          !code.matches("(?s).*new DoubleVector\\[.*"),
          "an array of vectors has no bounded length");
      for (Matcher used =
              Pattern.compile("import static .*Double(?:Vectors|Sums)\\.(\\w+);").matcher(source);
          used.find(); ) {
        require(macros.containsKey(used.group(1)), used.group(1) + " is not marked @Inline");
      }
      return code;
    }

    private void require(boolean holds, String fault) {
      if (!holds) {
        throw new IllegalStateException(name + "Template: " + fault);
      }
    }

    private String unrolled(String code) {
      Matcher loop =
          Pattern.compile("for \\(int (\\w+) = 0; \\1 < ([A-Z]+); \\1\\+\\+\\) \\{").matcher(code);
      if (!loop.find()) {
        return code;
      }
      require(
          bounds.containsKey(loop.group(2)), "the loop over " + loop.group(2) + " has no bound");
      int end = closing(code, loop.end(), '{', '}');
      StringBuilder copies = new StringBuilder();
      for (int i = 0; i < bounds.get(loop.group(2)); i++) {
        String body =
            code.substring(loop.end(), end).replaceAll("\\b" + loop.group(1) + "\\b", "" + i);
        // Each height has a class of its own, so only the other counts need a test.
        String test =
            loop.group(2).equals("VECTORS") ? "" : "if (" + i + " < " + loop.group(2) + ") ";
        copies.append(test + "{" + unrolled(body) + "}\n");
      }
      return code.substring(0, loop.start()) + copies + unrolled(code.substring(end + 1));
    }

    private static int closing(String code, int start, char open, char close) {
      int at = start;
      for (int depth = 1; depth > 0; at++) {
        depth += code.charAt(at) == open ? 1 : code.charAt(at) == close ? -1 : 0;
      }
      return at - 1;
    }

    private String withoutArrays(String unrolled) {
      String code = unrolled;
      for (Matcher array = ARRAY.matcher(code); array.find(); array = ARRAY.matcher(code)) {
        String variable = array.group(3);
        boolean square = array.group(5) != null && !array.group(5).isEmpty();
        require(bounds.containsKey(array.group(4)), "the length of " + variable + " has no bound");
        String type = array.group(1) + (array.group(5) != null && !square ? "[]" : "");
        int length = bounds.get(array.group(4));
        List<String> locals = new ArrayList<>();
        for (int v = 0; v < length; v++) {
          for (int j = 0; j < (square ? bounds.get(array.group(5)) : 1); j++) {
            locals.add(
                variable
                    + "_"
                    + v
                    + (square ? "_" + j : "")
                    + (type.equals("int") ? " = 0" : " = null"));
          }
        }
        String rest =
            code.substring(array.end())
                .replaceAll(
                    "\\b" + variable + "\\[(\\d+)]" + (square ? "\\[(\\d+)]" : ""),
                    variable + (square ? "_$1_$2" : "_$1"));
        code =
            code.substring(0, array.start()) + type + " " + String.join(", ", locals) + ";" + rest;
      }
      return code;
    }

    private String inlined(String code) {
      Matcher call =
          Pattern.compile("(?<![\\w.])(" + String.join("|", macros.keySet()) + ")\\(")
              .matcher(code);
      StringBuilder done = new StringBuilder();
      int at = 0;
      while (call.find(at)) {
        int end = closing(code, call.end(), '(', ')');
        Macro macro = macros.get(call.group(1));
        List<String> arguments = arguments(code.substring(call.end(), end));
        require(
            arguments.size() == macro.parameters.size(),
            call.group(1) + " has the wrong arguments");
        String body = inlined(substituted(macro, arguments));
        done.append(code, at, call.start())
            .append(macro.isVoid ? "{" + body + "}" : "(" + body + ")");
        // A block takes the place of the call's semicolon too.
        at = macro.isVoid ? code.indexOf(';', end) + 1 : end + 1;
      }
      return done.append(code.substring(at)).toString();
    }

    /** Returns a body with the arguments in place of the parameters. */
    private static String substituted(Macro macro, List<String> arguments) {
      return Pattern.compile("(?<![\\w.])\\w+")
          .matcher(macro.body)
          .replaceAll(
              word -> {
                int index = macro.parameters.indexOf(word.group());
                String text = index < 0 ? word.group() : arguments.get(index);
                return Matcher.quoteReplacement(text.matches("\\w+") ? text : "(" + text + ")");
              });
    }

    private static List<String> arguments(String list) {
      List<String> arguments = new ArrayList<>();
      for (int at = 0, start = 0; at <= list.length() && !list.isBlank(); at++) {
        if (at == list.length() || list.charAt(at) == ',') {
          arguments.add(list.substring(start, at).strip());
          start = at + 1;
        } else if (list.charAt(at) == '(') {
          at = closing(list, at + 1, '(', ')');
        }
      }
      return arguments;
    }
  }
}
