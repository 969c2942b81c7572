package io.ssmcascade.cli.file.series;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a text file spells its rows and its numbers.
 *
 * @param separator a space stands for any run of blanks
 */
public record Dialect(char separator, char decimal) {
  private static final Pattern BLANK_SEPARATED =
      Pattern.compile("\"((?:[^\"]++|\"\")*+)\"|" + Cell.NAMED_DATE + "(?![.\\d])[^ \t]*|[^ \t]+");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2019])\\d{3}(?:\\1\\d{3})*+([.,]\\d*)?");

  /** Returns a line's cells, without their quotes and the blanks round them. */
  List<String> cells(String line) {
    List<String> cells = new ArrayList<>();
    if (separator == ' ') {
      for (Matcher cell = BLANK_SEPARATED.matcher(line); cell.find(); ) {
        cells.add(
            trimmed(cell.group(1) != null ? cell.group(1).replace("\"\"", "\"") : cell.group()));
      }
    } else if (line.indexOf('"') >= 0) {
      quotedCells(line).forEach(cell -> cells.add(trimmed(cell)));
    } else {
      for (int start = 0; start <= line.length(); ) {
        int end = line.indexOf(separator, start);
        end = end < 0 ? line.length() : end;
        cells.add(trimmed(line.substring(start, end)));
        start = end + 1;
      }
    }
    return cells;
  }

  private List<String> quotedCells(String line) {
    try {
      return CsvReader.builder()
          .fieldSeparator(separator)
          .trimWhitespacesAroundQuotes(true)
          .ofSingleCsvRecord(line)
          .getFields();
    } catch (CsvParseException notInThisDialect) {
      return List.of(line);
    }
  }

  private static String trimmed(String cell) {
    return cell.replace('\u00a0', ' ').replace('\u200b', ' ').strip();
  }

  /** Returns a cell as Java spells numbers, or null if it is no number. */
  @Nullable String number(String cell) {
    if (isPlain(cell) && (decimal == '.' || cell.indexOf('.') < 0)) {
      return cell;
    }
    // This turns full-width digits into plain ones, and every kind of blank into a space.
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('\u2212', '-');
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches() && grouped.group(1).charAt(0) != decimal) {
      text = text.replace(grouped.group(1), "");
    }
    if (text.indexOf(decimal == '.' ? ',' : '.') >= 0) {
      return null;
    }
    // Fortran writes D for the exponent of a double.
    text = text.replace(',', '.').replace('D', 'e').replace('d', 'e');
    if (isPlain(text)) {
      return text;
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan", "+nan" -> "NaN";
      case "inf", "+inf", "infinity", "+infinity" -> "Infinity";
      case "-inf", "-infinity" -> "-Infinity";
      default -> null;
    };
  }

  /** Returns the mark between the thousands of a number, or 0 if it has none. */
  char grouping(String cell) {
    Matcher grouped = GROUPED.matcher(cell);
    return grouped.matches() && grouped.group(1).charAt(0) != decimal
        ? grouped.group(1).charAt(0)
        : 0;
  }

  /** Returns the value of {@code --separator} that names this dialect's. */
  String separatorName() {
    return TextOptions.SEPARATOR_NAMES.get(TextOptions.ALL_SEPARATORS.indexOf(separator));
  }

  /** Returns the value of {@code --decimal} that names this dialect's. */
  String decimalName() {
    return TextOptions.DECIMAL_NAMES.get(TextOptions.ALL_DECIMALS.indexOf(decimal));
  }

  /** Java's own parser would also take hexadecimal, and a trailing f or d. */
  private static boolean isPlain(String text) {
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    boolean point = at < text.length() && text.charAt(at) == '.';
    at = point ? afterDigits(text, at + 1) : at;
    if (at - start == (point ? 1 : 0)) {
      return false;
    }
    if (at < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      start = afterSign(text, at + 1);
      return start < text.length() && afterDigits(text, start) == text.length();
    }
    return at == text.length();
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int start) {
    int at = start;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
