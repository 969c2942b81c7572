package io.ssmcascade.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a JVM of its own printed, on the tests' class path. */
public record Jvm(String out, String err) {
  public static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

  /** Runs a class or a source file, and expects it to succeed. */
  public static Jvm run(String flags, String main, Path folder)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags.split(" ")));
    command.addAll(List.of("-Dfile.encoding=UTF-8", "-Duser.language=en"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    Path errors = folder.resolve("errors");
    Process jvm = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String out = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int status = jvm.waitFor();
    String err = Files.readString(errors);
    assertEquals(0, status, err);
    return new Jvm(out, err);
  }
}
