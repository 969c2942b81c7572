package io.ssmcascade;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The packages use each other one way only. */
class LayersTest {
  private static final Path LIBRARY = Path.of("src/main/java/io/ssmcascade");
  private static final Path COMMAND_LINE = Path.of("src/cli/java/io/ssmcascade");

  /** Lowest first. The root package is the empty name. */
  private static final List<String> LAYERS =
      List.of(
          "machine",
          "kernel",
          "kernel.fourier",
          "kernel.filter",
          "kernel.bank",
          "packing",
          "numerics",
          "numerics.factor",
          "numerics.wavelet",
          "sparse",
          "operator",
          "matrix",
          "join",
          "model",
          "realization",
          "bound",
          "initialstate",
          "krylov",
          "plan",
          "threads",
          "stream",
          "planner",
          "engine.cascade.layout",
          "engine.cascade",
          "engine.convolution",
          "engine.stepping",
          "engine.recurrence",
          "engine.sparse",
          "engine.join",
          "engine.bank",
          "engine",
          "",
          "cli.data",
          "cli.file.arrays",
          "cli.file.series",
          "cli.file",
          "cli");

  private static final Set<String> EXPORTED = Set.of("", "model", "operator");

  static List<String> packages() throws IOException {
    try (Stream<Path> library = Files.walk(LIBRARY);
        Stream<Path> commandLine = Files.walk(COMMAND_LINE.resolve("cli"))) {
      return Stream.concat(
              library.filter(Files::isDirectory).map(LIBRARY::relativize),
              commandLine.filter(Files::isDirectory).map(COMMAND_LINE::relativize))
          .map(folder -> folder.toString().replace(File.separatorChar, '.'))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("packages")
  void aPackageUsesOnlyThoseBelowIt(String name) throws IOException {
    assertTrue(LAYERS.contains(name), "give the package a place among the layers");
    List<Path> files;
    Path root = name.startsWith("cli") ? COMMAND_LINE : LIBRARY;
    try (Stream<Path> paths = Files.list(root.resolve(name.replace('.', '/')))) {
      files = paths.filter(Files::isRegularFile).toList();
    }

    assertTrue(files.stream().anyMatch(file -> file.endsWith("package-info.java")));
    Pattern reference = Pattern.compile("io\\.ssmcascade\\.((?:[a-z]+\\.)*)[A-Z]");
    for (Path file : files) {
      String code = Files.readString(file).replaceAll("(?s)/\\*\\*.*?\\*/", "");
      for (Matcher use = reference.matcher(code); use.find(); ) {
        String used = use.group(1).replaceFirst("\\.$", "");
        assertTrue(LAYERS.indexOf(used) <= LAYERS.indexOf(name), file + " uses " + used);
        assertTrue(
            !name.startsWith("cli") || used.startsWith("cli") || EXPORTED.contains(used),
            file + " uses " + used);
      }
    }
  }
}
