package io.ssmcascade.bench.measure;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps a user's text from being read as markup. */
public final class Text {
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}]");

  /** Punctuation that starts markup, or a link in GitHub's Markdown. */
  private static final Pattern MARKUP =
      Pattern.compile("[\\\\`*_\\[\\]|~$#@]|:(?=//)|(?i)(?<=www)\\.");

  private Text() {}

  /** Returns one line that XML can hold, with each unprintable character written as in Java. */
  public static String printable(String text) {
    return UNPRINTABLE
        .matcher(text)
        .replaceAll(
            match ->
                match
                    .group()
                    .chars()
                    .mapToObj(unit -> "\\\\u%04x".formatted(unit))
                    .collect(Collectors.joining()));
  }

  /** Returns Markdown, fit for a table's cell, that shows the printable text. */
  public static String markdown(String text) {
    return MARKUP
        .matcher(printable(text))
        .replaceAll("\\\\$0")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }
}
