package io.ssmcascade.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The folder of real models and reference outputs that the property {@code cascade.data} names. */
public final class RealData {
  private RealData() {}

  /** Returns a file in that folder, or skips the test if there is no folder. */
  public static Path file(String name) {
    String folder = System.getProperty("cascade.data", "");
    assumeTrue(!folder.isBlank(), "set -Dcascade.data to the folder of real data");
    return Path.of(folder, name);
  }
}
