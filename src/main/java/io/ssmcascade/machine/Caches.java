package io.ssmcascade.machine;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Reads the first core's cache sizes where the system lists them. */
final class Caches {
  private Caches() {}

  /** Returns the size of the cache with this index in Linux's list, if that is a likely one. */
  static int bytes(int index, int otherwise) {
    try (InputStream in =
        new FileInputStream(
            "/sys/devices/system/cpu/cpu0/cache/index"
                .concat(String.valueOf(index))
                .concat("/size"))) {
      String text = new String(in.readAllBytes(), StandardCharsets.US_ASCII).strip();
      int bytes = text.endsWith("K") ? Integer.parseInt(text, 0, text.length() - 1, 10) << 10 : 0;
      return bytes >= otherwise / 4 && bytes <= otherwise * 4 ? bytes : otherwise;
    } catch (IOException | SecurityException | NumberFormatException notListed) {
      return otherwise;
    }
  }
}
