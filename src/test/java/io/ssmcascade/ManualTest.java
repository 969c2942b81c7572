package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual. A page's Java blocks, in order, are one program. */
@Tag("slow")
class ManualTest {
  private static final String JAVA_BLOCK = "(?s)```java\n(.*?)```";

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(
                  Path.of("README.md"),
                  Path.of("native-notes/README.md"),
                  Path.of("spark/README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static List<Path> pagesWithJava() throws IOException {
    return pages().stream()
        .filter(page -> !page.startsWith("spark"))
        .filter(page -> !find(JAVA_BLOCK, page).isEmpty())
        .toList();
  }

  private static List<String> find(String regex, Path page) {
    try {
      return Pattern.compile(regex)
          .matcher(Files.readString(page))
          .results()
          .map(match -> match.group(1))
          .toList();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  @ParameterizedTest
  @MethodSource("pagesWithJava")
  void snippetsCompileAndPrintWhatTheySay(Path page, @TempDir Path folder) throws Exception {
    StringBuilder imports = new StringBuilder();
    StringBuilder body = new StringBuilder();
    find(JAVA_BLOCK, page).stream()
        .flatMap(String::lines)
        .forEach(line -> (line.startsWith("import ") ? imports : body).append(line).append('\n'));
    Path source = folder.resolve("Page.java");
    Files.writeString(
        source,
        imports
            + "class Page { public static void main(String[] args) throws Exception {\n"
            + body
            + "}}");
    String printed = Jvm.run(Jvm.VECTOR_MODULE, source.toString(), folder).out();
    List<String> promised = find("// prints (.*)", page);
    assertFalse(promised.isEmpty(), "a page's snippets should show a result");
    assertEquals(promised, printed.lines().toList());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToFilesAndHeadings(Path page) {
    for (String link : find("\\]\\(([^):]+)\\)", page)) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertTrue(Files.exists(target), link);
      if (parts.length == 2) {
        assertTrue(
            find("(?m)^#+ (.*)", target).stream()
                .map(ManualTest::anchor)
                .anyMatch(parts[1]::equals),
            link);
      }
    }
  }

  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d -]", "").replace(' ', '-');
  }

  @ParameterizedTest
  @MethodSource("pages")
  void theTestsThatAPageNamesExist(Path page) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/java"))) {
      List<String> names = files.map(file -> file.getFileName().toString()).toList();
      for (String test : find("`(\\w+Test)`", page)) {
        assertTrue(names.contains(test + ".java"), test);
      }
    }
  }
}
