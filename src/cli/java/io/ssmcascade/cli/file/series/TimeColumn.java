package io.ssmcascade.cli.file.series;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches the steps of a column that holds times, or may. */
final class TimeColumn {
  private static final String UNIT =
      "(?:[ _/]*[(\\[]?(?:in[ _])?(s|secs?|seconds?|ms|msec|millis|milliseconds|[uµμ]s|ns|min|minutes|h|hours|utc|local)[)\\]]?)?";
  private static final Pattern NAME =
      Pattern.compile(
          "(?iu)(?:(?:elapsed|sample|unix|relative)[ _]?)?(?:times?|time[ _]?stamps?|date|date[ _/]?time|seconds?|elapsed|datum|uhrzeit|zeit|temps|tiempo|tempo|tijd|время|时间|時間)"
              + UNIT
              + "(?:\\s*[(\\[].*)?");

  /** These also stand for other things, so they count in the first column only. */
  private static final Pattern SHORT_NAME = Pattern.compile("(?iu)(?:t|ts|secs?)" + UNIT);

  private final double unit;
  private double first = Double.NaN;
  private double last;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;
  private long leastLine;
  private long mostLine;
  private int decimals;
  private long count;
  private boolean readable = true;

  TimeColumn(String name) {
    Matcher match = NAME.matcher(name).usePattern(NAME.matcher(name).matches() ? NAME : SHORT_NAME);
    String word =
        match.matches() && match.group(1) != null ? match.group(1).toLowerCase(Locale.ROOT) : "s";
    unit =
        switch (word) {
          case "ms", "msec", "millis", "milliseconds" -> 1e-3;
          case "us", "µs", "μs" -> 1e-6;
          case "ns" -> 1e-9;
          case "min", "minutes" -> 60;
          case "h", "hours" -> 3600;
          default -> 1;
        };
  }

  static boolean isTimeName(String name, int column) {
    return NAME.matcher(name).matches() || (column == 0 && SHORT_NAME.matcher(name).matches());
  }

  /** Returns whether a name, such as T, could as well be that of a signal. */
  static boolean isDoubtfulName(String name) {
    return name.matches("(?i)ts?");
  }

  /** Takes the next time, as a number in the column's unit. */
  void add(String number, long line) {
    int point = number.indexOf('.');
    decimals =
        Math.max(
            decimals,
            number.indexOf('e') + number.indexOf('E') > -2
                ? 17
                : point < 0 ? 0 : number.length() - point - 1);
    add(Double.parseDouble(number), line);
  }

  /** Takes the next time, as a date or a time of day. Only ISO 8601's have steps that are known. */
  void addStamp(String stamp, long line) {
    decimals = 3;
    String iso = stamp.replace(' ', 'T').replace(',', '.');
    try {
      if (readable && iso.contains("T")) {
        OffsetDateTime time =
            iso.matches(".*T.*[-+Z].*")
                ? OffsetDateTime.parse(iso)
                : LocalDateTime.parse(iso).atOffset(ZoneOffset.UTC);
        add(((double) time.toEpochSecond() + time.getNano() / 1e9) / unit, line);
      } else if (readable) {
        add((double) LocalTime.parse(iso).toNanoOfDay() / 1e9 / unit, line);
      }
    } catch (DateTimeParseException otherSpelling) {
      readable = false;
    }
  }

  private void add(double time, long line) {
    if (count++ == 0) {
      first = time;
    } else {
      leastLine = time - last < least ? line : leastLine;
      mostLine = time - last > most ? line : mostLine;
      least = Math.min(least, time - last);
      most = Math.max(most, time - last);
    }
    last = time;
  }

  /** Returns the mean step in seconds, if the times rise. */
  OptionalDouble step() {
    return readable && last > first ? OptionalDouble.of(unit * mean()) : OptionalDouble.empty();
  }

  private double mean() {
    return (last - first) / (double) (count - 1);
  }

  /** Steps may differ by a hundredth, or by the last printed digit where that hides no gap. */
  boolean risesEvenly() {
    return count > 2
        && least > 0
        && most - least
            <= Math.max(mean() / 100, Math.min(1.01 * Math.pow(10, -decimals), mean() / 2));
  }

  /** Returns whether the times are known to skip, to repeat or to go back. */
  boolean isBroken() {
    return readable && (count > 2 ? !risesEvenly() : least <= 0);
  }

  /** Returns what is wrong with the steps, if anything. */
  Optional<String> fault() {
    if (!readable || count < 3 || risesEvenly()) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "the time steps are uneven, from %.4g at line %d to %.4g at line %d; the samples are taken as evenly spaced",
            least,
            leastLine,
            most,
            mostLine));
  }
}
