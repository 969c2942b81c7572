package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Fork;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Draws the manual's pictures. A page's Java blocks are run as one program, together with the calls
 * to {@link #draw} that stand in its comments.
 */
public final class Pictures {
  private static final Pattern CODE = Pattern.compile("(?s)```java\n(.*?)```|<!-- (draw.*?) -->");

  private Pictures() {}

  public static void main(String[] pages) throws IOException, InterruptedException {
    Path source = Fork.TARGET.resolve("Page.java").toAbsolutePath();
    for (String name : pages) {
      Path page = Path.of(name).toAbsolutePath();
      Files.writeString(source, program(Files.readString(page)));
      int status =
          new ProcessBuilder(
                  Fork.JAVA,
                  Fork.MODULE,
                  "-Djava.awt.headless=true",
                  "-Dfile.encoding=UTF-8",
                  "-cp",
                  Fork.HEAD.toAbsolutePath()
                      + File.pathSeparator
                      + System.getProperty("java.class.path"),
                  source.toString())
              .directory(page.resolveSibling(".").toFile())
              .inheritIO()
              .start()
              .waitFor();
      if (status != 0) {
        throw new IOException("the snippets of " + page + " failed");
      }
    }
  }

  private static String program(String page) {
    StringBuilder imports =
        new StringBuilder("import static " + Pictures.class.getName() + ".*;\n");
    StringBuilder body = new StringBuilder();
    CODE.matcher(page)
        .results()
        .flatMap(match -> match.group(match.group(1) == null ? 2 : 1).lines())
        .forEach(line -> (line.startsWith("import ") ? imports : body).append(line).append('\n'));
    return imports
        + "class Page { public static void main(String[] args) throws Exception {\n"
        + body
        + "}}";
  }

  /** Draws signals against time. Each is given as its name and then its floats or doubles. */
  public static void draw(String file, String unit, double step, Object... signals)
      throws IOException {
    Plots plot = new Plots();
    for (int s = 0; s < signals.length; s += 2) {
      for (int l = 0; l < Array.getLength(signals[s + 1]); l++) {
        plot.add((String) signals[s], l * step, Array.getDouble(signals[s + 1], l));
      }
    }
    plot.saveCurves(unit, Path.of(file));
  }

  /** Returns one of several interleaved signals. */
  public static double[] column(double[] values, int index, int columns) {
    return IntStream.range(0, values.length / columns)
        .mapToDouble(l -> values[l * columns + index])
        .toArray();
  }
}
