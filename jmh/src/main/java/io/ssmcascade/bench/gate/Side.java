package io.ssmcascade.bench.gate;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A warm fork of the base or the head, which times one short turn whenever it is asked. */
interface Side extends Closeable {
  int TURN_MILLIS = 12;

  /** Waits until the fork is warm, and returns what it can time. */
  List<String> contests() throws IOException;

  /** Returns the process that does the work. */
  long pid();

  /** Returns the nanoseconds of one call, over one turn. */
  double time(String contest) throws IOException;

  /**
   * Moves the fork to the first processor, where Linux allows it, so that both sides share its
   * noise.
   */
  default void pin() throws InterruptedException {
    try {
      String first =
          Files.readString(Path.of("/proc/self/status"))
              .replaceFirst("(?s).*Cpus_allowed_list:\\s*(\\d+).*", "$1");
      new ProcessBuilder("taskset", "-a", "-p", "-c", first, "" + pid())
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor();
    } catch (IOException noTaskset) {
      // The turns still alternate, with more noise.
    }
  }
}
