package io.ssmcascade.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Runs the command line in this JVM, on files in one folder. */
record Shell(Path folder) {
  /** What a command left behind. */
  record Result(int code, String out, String err) {}

  static Result execute(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.execute(
            Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true)),
            args);
    return new Result(code, out.toString(), err.toString());
  }

  Path output() {
    return folder.resolve("out.npy");
  }

  Path save(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content);
  }

  Result attempt(Path model, Path signal, String... flags) {
    Stream<String> files = Stream.of("run", model, signal, "-o", output()).map(String::valueOf);
    return execute(Stream.concat(files, Arrays.stream(flags)).toArray(String[]::new));
  }

  double[] run(Path model, Path signal, String... flags) throws IOException {
    assertEquals(new Result(0, "", ""), attempt(model, signal, flags));
    return Npy.read(output());
  }

  double[] run(byte[] model, byte[] signal, String... flags) throws IOException {
    return run(save("model", model), save("signal", signal), flags);
  }

  Path text(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  /** Expects one line that has these words, a failing exit code, and an untouched folder. */
  void refuses(String words, byte[] model, byte[] signal, String... flags) throws IOException {
    Files.writeString(output(), "earlier");
    Result result = attempt(save("model", model), save("signal", signal), flags);
    assertTrue(
        result.code != 0 && result.err.contains(words) && result.err.lines().count() == 1,
        result::toString);
    assertEquals("earlier", Files.readString(output()));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(3, files.count());
    }
  }
}
