package io.ssmcascade.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A page of the manual, whose figures stand between marker comments. */
record Page(Path file, String text) {
  private static final String END = "<!-- end of figures -->";

  static Page read(Path file) throws IOException {
    return new Page(file, Files.readString(file));
  }

  /** Returns the page with new text between one pair of markers. */
  Page with(String name, String figures) {
    String marker = "<!-- figures: " + name + " -->";
    int start = text.indexOf(marker);
    int end = text.indexOf(END, start);
    int next = text.indexOf("<!-- figures: ", start + 1);
    if (start < 0 || end < 0 || (next >= 0 && next < end)) {
      throw new IllegalArgumentException(file + ": expected " + marker + " and then " + END);
    }
    return new Page(
        file,
        text.substring(0, start)
            + marker
            + "\n\n"
            + figures.strip()
            + "\n\n"
            + text.substring(end));
  }

  void write() throws IOException {
    Files.writeString(file, text);
  }
}
