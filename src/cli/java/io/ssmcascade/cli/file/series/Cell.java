package io.ssmcascade.cli.file.series;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** What one cell of a text file holds, as a dialect reads it. */
enum Cell {
  EMPTY,
  NUMBER,
  /** A date, a time of day, or both. */
  STAMP,
  /** What spreadsheets and loggers write where they have no value. */
  GAP,
  /** Digits that are no number in this dialect, or a number with its unit. */
  SPOILED,
  WORD;

  private static final String MONTH =
      "(?iu:jan|feb|f[eé]v|m[aä]r|mrz|a[pvb]r|ma[yiej]|ju[nli]|aug|ao[uû]|ago|sep|o[ck]t|nov|d[eéi][cz]|ene)\\p{L}{0,6}\\.?";

  /** A date with the name of its month, which may hold blanks. */
  static final String NAMED_DATE =
      "(?:\\d\\d?\\.?[- ]?" + MONTH + "[- ]?\\d\\d(?:\\d\\d)?|" + MONTH + " \\d\\d?,? \\d{4})";

  /** A spreadsheet's error in any language, or the marks for a cell that is too narrow. */
  static final String ERROR = "(?:#[¡¿]?[\\p{Lu}\\p{Lo}][\\p{Lu}\\p{Lo}\\d/._]*[!?]?|#{3,})";

  private static final String DATE =
      "(?:\\d{1,4}([-/.])\\d\\d?\\1\\d{1,4}|\\d{4}[-/]\\d\\d|" + NAMED_DATE + ")";
  private static final String CLOCK =
      "\\d{1,3}:\\d\\d(?::\\d\\d)?(?:[.,:]\\d+)?(?: ?[AaPp][Mm])?(?: ?(?:[A-Z]{1,4}|[-+]\\d\\d(?::?\\d\\d)?))?";
  private static final Pattern STAMPS =
      Pattern.compile(DATE + "(?:(?:T|,? +)" + CLOCK + ")?|" + CLOCK);
  private static final Pattern GAPS =
      Pattern.compile(ERROR + "|(?i:#?n[/.]?a\\.?|null|none|nil|\\?+|\\*+|#[a-z/0]+[!?]|err:\\d+)");
  private static final Pattern DIGITS =
      Pattern.compile("(?=\\D*\\d)[-+<>]?[-+\\d.,'eE;|\t ]*+(?<![-+])(?:[^\\d\\s,;|]{1,3})?");

  static Cell of(String text, Dialect dialect) {
    if (text.isEmpty()) {
      return EMPTY;
    }
    if (dialect.number(text) != null) {
      return NUMBER;
    }
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
    if (STAMPS.matcher(plain).matches()) {
      return STAMP;
    }
    if (GAPS.matcher(plain).matches()) {
      return GAP;
    }
    return !Character.isLetter(plain.charAt(0)) && DIGITS.matcher(plain).matches() ? SPOILED : WORD;
  }

  /** Returns whether a text starts with a stamp and goes on after it. */
  static boolean runsOnFromStamp(String text) {
    return STAMPS.matcher(text).lookingAt() && !STAMPS.matcher(text).matches();
  }
}
