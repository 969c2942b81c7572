package io.ssmcascade.bench.measure;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A new JVM on one jar of the library, with default flags but for these. */
public record Fork(Path jar, List<String> flags) {
  /** The checkout, as the launch script gives it. */
  public static final Path ROOT = Path.of(System.getProperty("cascade.root", "."));

  public static final Path TARGET = ROOT.resolve("jmh/target");
  public static final Path HEAD = TARGET.resolve("head.jar");
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  public static final String MODULE = "--add-modules=jdk.incubator.vector";

  /** Holds a JVM to 256 bits and 16 registers. */
  public static final String AVX2 = "-XX:UseAVX=2";

  /** Starts every array on a cache line. */
  public static final String ALIGNED = "-XX:ObjectAlignmentInBytes=64";

  /** Makes standard output UTF-8 in any locale. */
  public static void printInUtf8() {
    System.setOut(
        new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
  }

  /** Returns the command that runs a main class. */
  public List<String> command(Class<?> main, List<String> args) {
    List<String> command = new ArrayList<>(List.of(JAVA, MODULE, "-Dcascade.root=" + ROOT));
    command.addAll(flags);
    command.addAll(
        List.of(
            "-cp",
            jar + File.pathSeparator + System.getProperty("java.class.path"),
            main.getName()));
    command.addAll(args);
    return command;
  }

  /** Runs a main class, which writes its result as JSON to the file that is its first argument. */
  public <T> T run(Class<?> main, Class<T> result, String... args)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile("result", ".json");
    Path errors = Files.createTempFile("errors", ".txt");
    try {
      List<String> command = command(main, List.of(file.toString()));
      command.addAll(List.of(args));
      ProcessBuilder jvm = new ProcessBuilder(command).inheritIO().redirectError(errors.toFile());
      if (flags.contains(AVX2)) {
        // The peers are held to the same width.
        jvm.environment().putIfAbsent("LIBXSMM_TARGET", "hsw");
        jvm.environment().putIfAbsent("OPENBLAS_CORETYPE", "Haswell");
      }
      if (jvm.start().waitFor() != 0) {
        throw new IOException(main.getSimpleName() + " failed:\n" + Files.readString(errors));
      }
      return new Gson().fromJson(Files.readString(file), result);
    } finally {
      Files.delete(file);
      Files.delete(errors);
    }
  }

  /** Writes a fork's result, or a report. */
  public static void write(Path file, Object result) throws IOException {
    Files.writeString(
        file,
        new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(result) + "\n");
  }
}
