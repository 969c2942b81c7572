package io.ssmcascade.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** A table of random numbers, as some logger or spreadsheet in some country might save it. */
final class RandomTable {
  private final Random random;
  private final String separator;
  private final String decimal;
  private final String thousands;
  private final StringBuilder text = new StringBuilder();
  private final double[] numbers;

  /** The first {@code plainRows} rows have small whole numbers, which show no mark. */
  RandomTable(Random random, int plainRows) {
    this.random = random;
    separator = pick(",", ";", "\t", " ", "|");
    decimal = pick(".", ",");
    thousands = pick("", "", decimal.equals(".") ? "," : ".", "'", "\u00a0", "\u202f");
    int columns = 1 + random.nextInt(2) * random.nextInt(4);
    int rows = plainRows + 2 + random.nextInt(12);
    String stamp =
        pick(
            "",
            "",
            "2024-03-%02d",
            "01.02.2024 10:00:%02d",
            "10:%02d:00",
            "%d Mar 2024",
            "3/%d/2024");
    boolean words = random.nextInt(3) == 0;
    boolean titled = random.nextInt(3) == 0;
    if (titled) {
      text.append(pick("Bench test of the pump", "# logger 7, rev. B", "Run: second try"))
          .append('\n');
    }
    if (random.nextInt(3) > 0) {
      line(
          stamp.isEmpty() ? "" : pick("Zeit", "date", "when"),
          words ? "state" : "",
          names(columns, "p"));
      if (random.nextInt(3) == 0) {
        line(stamp.isEmpty() ? "" : "-", words ? "-" : "", names(columns, pick("mV", "hPa")));
      }
    }
    numbers = new double[rows * columns];
    // With no decimals, nothing would show that a comma does both jobs.
    int places = random.nextInt(separator.equals(decimal) ? 1 : 0, 5);
    int digits = places + 1 + random.nextInt(5);
    boolean signed = random.nextBoolean();
    for (int l = 0; l < rows; l++) {
      List<String> cells = new ArrayList<>();
      for (int j = 0; j < columns; j++) {
        long whole = 1 + random.nextLong((long) Math.pow(10, digits));
        BigDecimal value =
            BigDecimal.valueOf(signed && random.nextBoolean() ? -whole : whole, places);
        if (l < plainRows) {
          value = BigDecimal.valueOf(whole % 1000);
        }
        numbers[l * columns + j] = Double.parseDouble(value.toString());
        cells.add(spelled(value));
      }
      line(
          String.format(Locale.ROOT, stamp, l % 28 + 1),
          words ? pick("OK", "pump 5", "32 ℃, rising", "A1") : "",
          cells);
    }
    if ((words || !stamp.isEmpty()) && random.nextInt(3) == 0) {
      text.append(random.nextBoolean() ? "Total" + separator + "12" + decimal + "5" : "# end")
          .append('\n');
    }
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static List<String> names(int count, String stem) {
    List<String> names = new ArrayList<>();
    while (names.size() < count) {
      names.add(stem.length() > 1 ? stem : stem + names.size());
    }
    return names;
  }

  private String spelled(BigDecimal value) {
    return String.format(Locale.US, "%,." + value.scale() + "f", value)
        .replace(",", "G")
        .replace(".", decimal)
        .replace("G", thousands);
  }

  private void line(String stamp, String word, List<String> rest) {
    List<String> cells = new ArrayList<>(List.of(stamp, word));
    cells.addAll(rest);
    cells.removeIf(String::isEmpty);
    cells.replaceAll(cell -> cell.contains(separator) ? '"' + cell + '"' : cell);
    text.append(String.join(separator, cells)).append('\n');
  }

  String text() {
    return text.toString();
  }

  /** Returns the text, less its middle if it is long. */
  @Override
  public String toString() {
    int end = text.length();
    return end < 900 ? text() : text.substring(0, 200) + "…" + text.substring(end - 700);
  }

  double[] numbers() {
    return numbers.clone();
  }

  /** Returns the options that name its dialect. */
  String[] options() {
    return new String[] {"--separator", separator, "--decimal", decimal};
  }
}
