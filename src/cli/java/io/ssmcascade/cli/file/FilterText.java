package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.file.series.Lines;
import io.ssmcascade.cli.file.series.Lines.Line;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.cli.file.series.TextSignal;
import io.ssmcascade.cli.file.series.WordColumns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads a filter from a table in any dialect that a signal may have. Unlike a signal's, its file
 * may have no line beside the table that could change the filter.
 */
record FilterText(Path file, boolean analog, Notes notes) {
  private static final String NUMBER = "[-+\u2212]?[.,]?\\d[\\d.,]*+(?:[eE][-+]?\\d++)?";
  private static final String GAIN = "(?:\\b[gk]\\b(?!-\\p{L})|gain|scal(?:e|ing)|preamp)";
  private static final String NO_WORDS = "[\\P{L}eE]*+$";
  private static final String AS_ROWS = "; write a row b0 b1 b2 a0 a1 a2 for each section";

  /** Layouts that are not read: how one of their lines starts, and what to say. */
  private static final List<Other> OTHERS =
      List.of(
          new Other(
              "\\s*+(?:Scale Values|Numerator|Denominator):\\s*+$",
              "the .fcf format of MATLAB's fdatool is not read; export SOS and G, or b and a, to a .mat"),
          new Other(
              "\\s*+biquad\\d++,?\\s*+$",
              "miniDSP's format is not read"
                  + AS_ROWS
                  + ", with the signs of its a1 and a2 reversed"),
          new Other(
              "[\\s\"]*+(?:[ab]|num\\p{L}*+|den\\p{L}*+)[_(\\[]?\\d*+[)\\]\"]?[\\s=:,;|\\[({\"]++[-+.]*+\\d"
                  + NO_WORDS,
              "coefficients are named by the headings of their columns, and not at the start of a line; put b and a in two columns"),
          new Other(
              "\\W*+(?:(?:overall|total|output)[ _])?"
                  + GAIN
                  + "(?:[ _]?(?:values?|factor))?[\\s=:,;|\\[\"]++"
                  + NUMBER
                  + NO_WORDS,
              "a gain beside the table is not applied; multiply one numerator by it and remove the line, or save sos and g with numpy.savez"));

  /** A line that ends in a value, or that has one after the word for a gain. */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?i).*"
              + GAIN
              + ".*\\d.*|(?:.*[=:,;|\\t\\[]|\\W*)\\s*"
              + NUMBER
              + "\\W*|.*\\d[.,]\\d+(?:e[-+]?\\d+)?\\W*");

  /** Values that only say how a filter was designed, or when. */
  private static final Pattern DESIGN =
      Pattern.compile(
          "(?i)\\b(?:f[sc0]|q|n|\\w*rate|order|cut-?off|freq\\w*|sections|stages|taps|length|version|wn|r[ps]|ripple|bw|bandwidth|(?:low|high|band)-?(?:pass|stop)(?: at)?|notch(?: at)?|scipy|numpy|python|matlab|octave|julia)(?:\\b|_)[\\s=:,;|]*"
              + NUMBER
              + "|(?:\\b|_)v\\d++(?:\\.\\d++)++"
              + "|\\d+([-/.:])\\d+\\1\\d+|\\d:\\d\\d");

  /** A line that announces taps, and says nothing of sections. */
  private static final Pattern TAPS =
      Pattern.compile(
          "(?i)\\W*h\\W*|(?!.*(?:iir|sos|section|biquad)).*\\b(?:fir|taps|impulse response)\\b.*");

  private static final Pattern COMMENT = Pattern.compile("\\s*(?:#|%|//)");
  private static final Pattern BETWEEN_NAMES = Pattern.compile("[\\s,;|\"]+");

  /** Names that a program gave for want of any: Var1, V1, sos_1, or the number alone. */
  private static final Pattern UNNAMED = Pattern.compile("(?:(?:var|v|x|c|col|column|sos)?\\d+)?");

  private record Other(Pattern start, String refusal) {
    Other(String start, String refusal) {
      this(Pattern.compile(start, Pattern.CASE_INSENSITIVE), refusal);
    }
  }

  SavedModel read(TextOptions given) throws IOException {
    refuseOtherLayouts();
    try (TextSignal text = table(given)) {
      Coefficients table = Coefficients.of(file, text);
      for (Line line : text.asides()) {
        if (!COMMENT.matcher(line.text()).lookingAt()
            && !isHeading(line, text.names())
            && VALUE.matcher(DESIGN.matcher(line.text()).replaceAll("")).matches()) {
          throw fault(
              line,
              "holds a value that is no part of the table; remove it, or make it a comment with #");
        }
      }
      List<String> names = new ArrayList<>(names(text));
      boolean headed = names.stream().anyMatch(name -> !name.isEmpty());
      for (int j = names.size() - 1; headed && j >= 0; j--) {
        if (names.size() > 1 && Headings.isIndex(names.get(j), table.columns().get(j))) {
          names.remove(j);
          table = table.withoutColumn(j);
        }
      }
      if (names.size() == text.columns()) {
        text.doubtTimes(notes);
      }
      return read(names, table, text);
    }
  }

  private SavedModel read(List<String> names, Coefficients table, TextSignal text) throws BadFile {
    Headings headings = new Headings(file, notes);
    BareTable bare = new BareTable(file, analog, notes);
    for (WordColumns.Column column : text.wordColumns()) {
      headings.requireDescription(column);
    }
    Lags lags = new Lags(file, names, table);
    lags.refuseGaps(text);
    if (table.rows() == 1 && Headings.areTaps(names)) {
      lags.requireHeadingsInOrder();
      return bare.responses(new Coefficients(List.of(table.row(0))), text.step());
    }
    if (names.stream().anyMatch(Headings::isCoefficient)) {
      return headings.read(names, table);
    }
    // Six words above sections are a title.
    boolean unnamed =
        names.stream().allMatch(name -> UNNAMED.matcher(Headings.plain(name)).matches())
            || BareTable.isNormalized(table);
    if (table.width() != 6 || !unnamed) {
      lags.requireRowsInOrder(text);
    }
    if (Headings.arePolynomials(names)) {
      notes.note(file + ": read as a numerator and a denominator");
      return FilterFile.ofPolynomials(file, table.columns().get(0), table.columns().get(1));
    }
    if (table.width() == 6
        && table.rows() > 1
        && table.row(0)[0] == 0
        && Coefficients.counts(table.row(0))) {
      notes.note(file + ": the row 0 to 5 is left out, as the header that pandas writes");
      return bare.read(table.withoutFirstRow(), text.step());
    }
    for (WordColumns.Column column : text.wordColumns()) {
      if (table.width() != 6 && !Headings.namesRemarks(column.heading())) {
        throw new BadFile(
            file,
            column.describe()
                + ", which is no number; head a column of taps h, and remove any labels or head them notes");
      }
    }
    for (Line line : text.asides()) {
      if (table.width() == 6 && table.rows() == 1 && TAPS.matcher(line.text()).matches()) {
        throw fault(
            line,
            "speaks of taps, but six numbers in a row may be a section; write a tap on each line, or head the columns b0 b1 b2 a0 a1 a2");
      }
    }
    if (unnamed) {
      return bare.read(table, text.step());
    }
    headings.requireTaps(names);
    if (table.width() > 1 && table.rows() <= table.width()) {
      throw headings.unknown(names.get(0));
    }
    if (names.stream().allMatch(Headings::namesResponse)) {
      return bare.responses(table, text.step());
    }
    if (BareTable.mayBePolynomials(table)) {
      throw new BadFile(
          file,
          "its columns may be a transfer function or two impulse responses; head them b and a, or ch1 and ch2");
    }
    return bare.likelyResponses(table, text.step());
  }

  private static boolean isHeading(Line line, List<String> names) {
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    return given.stream().allMatch(line.text()::contains)
        && (given.size() > 1 || (given.size() == 1 && line.text().matches("\\W*0\\W*")));
  }

  /** Returns the headings, from a comment or a title if that is where coefficients are named. */
  private List<String> names(TextSignal text) throws BadFile {
    if (text.names().stream().anyMatch(Headings::isCoefficient) && !text.names().contains("")) {
      return text.names();
    }
    int width = text.columns();
    for (Line line : text.asides()) {
      List<String> words = BETWEEN_NAMES.splitAsStream(line.text().strip()).toList();
      List<String> coefficients = words.stream().filter(Headings::isCoefficient).toList();
      if (coefficients.size() >= 3 && !line.text().matches(".*[+=*/].*")) {
        if (coefficients.size() == width) {
          return coefficients;
        }
        if (words.size() >= width) {
          return words.subList(words.size() - width, words.size());
        }
        throw fault(
            line,
            "names "
                + coefficients.size()
                + " coefficients, but the table has "
                + width
                + " columns");
      }
    }
    return text.names();
  }

  /**
   * The marks that the user gave are the signal's, so they count here only if the file needs them.
   */
  private TextSignal table(TextOptions given) throws IOException {
    try {
      return TextSignal.read(
          file, new TextOptions(TextOptions.ALL_SEPARATORS, TextOptions.ALL_DECIMALS, 6), notes);
    } catch (BadFile noTable) {
      return TextSignal.read(file, new TextOptions(given.separators(), given.decimals(), 6), notes);
    }
  }

  private void refuseOtherLayouts() throws IOException {
    try (Lines lines = new Lines(file)) {
      for (Line line = lines.next(); line != null; line = lines.next()) {
        for (Other other : OTHERS) {
          if (other.start.matcher(line.text()).lookingAt()) {
            throw new BadFile(file, "line " + line.number() + ": " + other.refusal);
          }
        }
      }
    }
  }

  private BadFile fault(Line line, String cause) {
    String text = line.text().strip();
    return new BadFile(
        file,
        "line "
            + line.number()
            + ", \""
            + text.substring(0, Math.min(60, text.length()))
            + "\", "
            + cause);
  }
}
