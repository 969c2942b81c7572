package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.file.series.WordColumns;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a filter by the headings of its columns, and refuses one that it does not know. */
record Headings(Path file, Notes notes) {
  private static final String NUMERATOR = "b|num|numerator";
  private static final String DENOMINATOR = "a|den|denominator";

  /** A sign, a numerator's or a denominator's name, and a lag. */
  private static final Pattern COEFFICIENT =
      Pattern.compile("(-?)(?:(n|" + NUMERATOR + ")|d|" + DENOMINATOR + ")(\\d{1,4})");

  private static final Pattern INDEX =
      Pattern.compile(
          "|#|[ikn]|no\\.?|nr\\.?|id|idx|index|row|(?:stage|section|sos|biquad|filter|band|tap|sample|lag)(?:#|no\\.?|number|index)?|unnamed:0");

  private static final Pattern GAIN = Pattern.compile("g|k|gain|scale(?:values?|factor)?");

  /** What describes a filter, but is not its response in time. */
  private static final Pattern NO_TAPS =
      Pattern.compile(
          "re|im|real|imag(?:inary)?|.*_(?:re|im)|[fpqz]|fc|hz|db|(?:freq|mag|phase|pole|zero|sos).*|"
              + DENOMINATOR);

  /** A first value with a letter for a digit, such as O.5, which has passed for a heading. */
  private static final Pattern MISTYPED = Pattern.compile("[-+]?\\p{L}?\\d*[.,]\\p{L}?\\d.*");

  private static final String REMARKS = "(?:note|comment|remark)s?";

  private static final Pattern TAP = Pattern.compile("(?:h|tap)\\d+");

  /** Columns of words that only describe each row. */
  private static final Pattern DESCRIPTION =
      Pattern.compile(
          "|(?:filter)?(?:type|kind|name)|label|desc(?:ription)?|id|row|stage|section|sos|biquad|filter|band|"
              + REMARKS);

  private static final Pattern CHANNEL = Pattern.compile("(?i)l|r|left|right|ch(?:annel)? ?\\d+");
  private static final Pattern OFF =
      Pattern.compile("(?i)false|off|no|disabled|bypass(?:ed)?|muted?");

  /** Returns a name in lower case, and without the marks of a subscript. */
  static String plain(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replace('\u2212', '-')
        .replaceAll("[\\s,;_'()\\[\\]{}]", "");
  }

  /** Returns whether a name is that of one coefficient, such as b0 or -a_1. */
  static boolean isCoefficient(String name) {
    return COEFFICIENT.matcher(plain(name)).matches();
  }

  /** Returns whether a column only numbers the rows, by its name and by its values. */
  static boolean isIndex(String name, double[] column) {
    return namesIndex(name) && Coefficients.counts(column);
  }

  /** Returns whether a name is one that an index may have, which the empty one is. */
  static boolean namesIndex(String name) {
    return INDEX.matcher(plain(name)).matches();
  }

  /** Returns whether a name is that of a channel's response, such as L, ch2 or h. */
  static boolean namesResponse(String name) {
    return CHANNEL.matcher(name).matches() || plain(name).matches("h\\d*");
  }

  /** Returns whether a name is that of remarks, which cannot change what a row means. */
  static boolean namesRemarks(String name) {
    return plain(name).matches(REMARKS);
  }

  /** Returns whether a name is that of labels or remarks, which the empty one may be. */
  static boolean namesDescription(String name) {
    return DESCRIPTION.matcher(plain(name)).matches();
  }

  /** Returns whether these are the names of a numerator's column and a denominator's. */
  static boolean arePolynomials(List<String> names) {
    return names.size() == 2
        && plain(names.get(0)).matches(NUMERATOR)
        && plain(names.get(1)).matches(DENOMINATOR);
  }

  /** Returns whether these name one tap each, as h0, h1 and h2 do. */
  static boolean areTaps(List<String> names) {
    return names.size() > 1 && names.stream().allMatch(Headings::isTap);
  }

  static boolean isTap(String name) {
    return TAP.matcher(plain(name)).matches();
  }

  /**
   * Refuses words in the place of a coefficient, or that may say where or whether a row applies.
   */
  void requireDescription(WordColumns.Column column) throws BadFile {
    String name = plain(column.heading());
    if (isCoefficient(name)
        || isTap(name)
        || GAIN.matcher(name).matches()
        || name.matches(NUMERATOR + "|" + DENOMINATOR)) {
      throw new BadFile(file, column.describe() + ", but " + column.heading() + " needs a number");
    }
    boolean varies = column.words().size() > 1;
    if (column.words().stream().anyMatch(OFF.asMatchPredicate())
        || (varies && column.words().stream().allMatch(CHANNEL.asMatchPredicate()))
        || (varies && !namesDescription(column.heading()))) {
      throw new BadFile(
          file,
          "the labels in column "
              + (column.index() + 1)
              + " are not understood, and may say where or whether a row applies; remove that column");
    }
  }

  /** Refuses a name that no impulse response would have. */
  void requireTaps(List<String> names) throws BadFile {
    for (String name : names) {
      String lower = name.toLowerCase(Locale.ROOT);
      if (NO_TAPS.matcher(plain(name)).matches()
          || NO_TAPS.matcher(lower).matches()
          || MISTYPED.matcher(name).matches()
          || (names.size() > 1 && GAIN.matcher(plain(name)).matches())) {
        throw unknown(name);
      }
    }
  }

  /** Reads a table that has a column for each coefficient, and a row for each section. */
  SavedModel read(List<String> names, Coefficients table) throws BadFile {
    NavigableMap<Integer, double[]> b = new TreeMap<>();
    NavigableMap<Integer, double[]> a = new TreeMap<>();
    List<double[]> gains = new ArrayList<>();
    boolean denominatorFirst = false;
    for (int j = 0; j < names.size(); j++) {
      double[] column = table.columns().get(j);
      Matcher name = COEFFICIENT.matcher(plain(names.get(j)));
      if (name.matches()) {
        double sign = name.group(1).isEmpty() ? 1 : -1;
        double[] values = Arrays.stream(column).map(value -> sign * value).toArray();
        if ((name.group(2) != null ? b : a).put(Integer.valueOf(name.group(3)), values) != null) {
          throw new BadFile(file, "two columns are headed " + names.get(j));
        }
        denominatorFirst |= b.isEmpty();
      } else if (GAIN.matcher(plain(names.get(j))).matches() && gains.isEmpty()) {
        gains.add(column);
      } else if (!names.get(j).isEmpty() && namesIndex(names.get(j))) {
        throw new BadFile(
            file,
            "the column \"" + names.get(j) + "\" should count the rows in order, from 0 or 1");
      } else {
        throw unknown(names.get(j));
      }
    }
    // MATLAB counts from 1.
    int first = !b.containsKey(0) && !a.containsKey(0) && b.keySet().equals(a.keySet()) ? 1 : 0;
    if (!a.containsKey(first)) {
      a.put(first, IntStream.range(0, table.rows()).mapToDouble(i -> 1).toArray());
      if (a.size() > 1) {
        notes.note(file + ": the denominator is taken as 1 + a1/z + …, so feedback is subtracted");
      }
    }
    // Some tools call the numerator a and put it first. Only a denominator always starts with 1.
    if (!isComplete(b, first)
        || !isComplete(a, first)
        || (denominatorFirst && !(isOnes(a, first) && !isOnes(b, first)))) {
      throw new BadFile(
          file,
          "expected the columns in the order b0 b1 b2 a0 a1 a2, with the numerator first and no empty column between; got "
              + String.join(" ", names));
    }
    for (double[] gain : gains) {
      notes.note(file + ": each row's gain is taken as a factor, not in dB");
      b.values().forEach(column -> Arrays.setAll(column, i -> column[i] * gain[i]));
    }
    return filter(
        new Coefficients(List.copyOf(b.values())), new Coefficients(List.copyOf(a.values())));
  }

  private SavedModel filter(Coefficients b, Coefficients a) throws BadFile {
    if (b.rows() == 1 && (b.width() != 3 || a.width() != 3)) {
      return FilterFile.ofPolynomials(file, b.row(0), a.row(0));
    }
    if (b.width() != 3 || a.width() != 3) {
      throw new BadFile(
          file,
          "several rows are sections, which need the columns b0 b1 b2 a1 a2, and may have a0");
    }
    List<double[]> columns = new ArrayList<>(b.columns());
    columns.addAll(a.columns());
    return FilterFile.ofSections(
        file, new Coefficients(columns).allRows().toArray(double[][]::new));
  }

  private static boolean isComplete(NavigableMap<Integer, double[]> lags, int first) {
    return lags.containsKey(first) && lags.lastKey() == first + lags.size() - 1;
  }

  private static boolean isOnes(Map<Integer, double[]> lags, int lag) {
    return Arrays.stream(lags.getOrDefault(lag, new double[1])).allMatch(value -> value == 1);
  }

  BadFile unknown(String name) {
    return new BadFile(
        file,
        "the heading \""
            + name
            + "\" is not understood; a filter's columns are b0 b1 b2 a0 a1 a2 with perhaps a stage"
            + " and a gain, or b and then a, or an impulse response h for each channel");
  }
}
