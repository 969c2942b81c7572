package io.ssmcascade.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A rule of the native notes whose breach shows in too few JVMs for a run to find it. */
class TemplateRulesTest {
  @Test
  void onlyTheDiagonalsSmallTileReinterpretsAVector() throws IOException {
    List<String> found = new ArrayList<>();
    try (Stream<Path> paths = Files.walk(Path.of("src/main/java"))) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        if (Files.readString(file).contains(".reinterpret")) {
          found.add(file.getFileName().toString());
        }
      }
    }
    assertEquals(List.of("DoubleDiagonalTemplate.java"), found);
  }
}
