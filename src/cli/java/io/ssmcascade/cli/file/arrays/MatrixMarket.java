package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Triplets;
import io.ssmcascade.cli.data.Variable;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads one matrix in the Matrix Market exchange format, by its coordinates or as an array. */
public final class MatrixMarket {
  private static final Pattern BANNER =
      Pattern.compile(
          "(?i)%%?MatrixMarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|integer|complex|pattern)\\s+(general|symmetric|skew-symmetric|hermitian)\\s*");

  /** Fortran writes a D for the exponent. */
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eEdD][-+]?\\d++)?");

  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private final Path file;
  private final BufferedReader in;
  private long line = 1;

  private MatrixMarket(Path file, BufferedReader in) {
    this.file = file;
    this.in = in;
  }

  /** Reads a file, which may be compressed if its name ends in .gz. */
  public static Variable read(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file);
        BufferedReader in =
            new BufferedReader(
                new InputStreamReader(
                    file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes,
                    StandardCharsets.UTF_8))) {
      return new MatrixMarket(file, in).matrix();
    } catch (ZipException | EOFException e) {
      throw new BadFile(file, "this gzip file is truncated or damaged");
    }
  }

  private Variable matrix() throws IOException {
    Matcher banner =
        BANNER.matcher(Objects.requireNonNullElse(in.readLine(), "").replace("\uFEFF", "").strip());
    if (!banner.matches()) {
      throw fault("expected a first line such as %%MatrixMarket matrix coordinate real general");
    }
    boolean placed = banner.group(1).equalsIgnoreCase("coordinate");
    int parts =
        banner.group(2).equalsIgnoreCase("complex")
            ? 2
            : banner.group(2).equalsIgnoreCase("pattern") ? 0 : 1;
    String symmetry = banner.group(3).toLowerCase(Locale.ROOT);
    boolean general = symmetry.equals("general");
    int skew = symmetry.equals("skew-symmetric") ? 1 : 0;
    double[] size = numbers(placed ? 3 : 2);
    long rows = whole(size[0], 0, Integer.MAX_VALUE);
    long columns = whole(size[1], general ? 0 : rows, general ? Integer.MAX_VALUE : rows);
    long count =
        placed
            ? whole(size[2], 0, Long.MAX_VALUE)
            : general ? rows * columns : rows * (rows + 1 - 2L * skew) / 2;
    Triplets entries = new Triplets(file.toString(), rows, columns);
    long i = skew;
    long j = 0;
    int sides = 0;
    for (long k = 0; k < count; k++) {
      double[] values = numbers(placed ? 2 + parts : Math.max(1, parts));
      i = placed ? whole(values[0], 1, rows) - 1 : i;
      j = placed ? whole(values[1], 1, columns) - 1 : j;
      double re = parts == 0 ? 1 : values[values.length - parts];
      double im = parts == 2 ? values[values.length - 1] : 0;
      entries.add(i, j, re, im);
      if (!general && i != j) {
        sides |= i > j ? 1 : 2;
        if (sides == 3) {
          throw fault(
              "a "
                  + symmetry
                  + " matrix lists one triangle, and this has entries in both; call it general");
        }
        entries.add(j, i, skew == 1 ? -re : re, symmetry.equals("symmetric") ? im : -im);
      }
      if (++i == rows) {
        j++;
        i = general ? 0 : j + skew;
      }
    }
    if (next() != null) {
      throw fault("more entries than the " + count + " that the file announces");
    }
    return entries.variable();
  }

  private @Nullable String next() throws IOException {
    String text;
    do {
      text = in.readLine();
      line++;
    } while (text != null && (text.isBlank() || text.strip().startsWith("%")));
    return text;
  }

  private double[] numbers(int count) throws IOException {
    String text = next();
    if (text == null) {
      throw fault("truncated: the file ends before the entries that it announces");
    }
    String[] cells = BLANKS.split(text.strip(), -1);
    if (cells.length != count
        || !Arrays.stream(cells).allMatch(cell -> NUMBER.matcher(cell).matches())) {
      throw fault(
          "expected "
              + count
              + " number(s) between spaces, got "
              + text.substring(0, Math.min(60, text.length())));
    }
    return Arrays.stream(cells)
        .mapToDouble(cell -> Double.parseDouble(cell.replace('d', 'e').replace('D', 'e')))
        .toArray();
  }

  private long whole(double value, long least, long most) throws BadFile {
    if (!(value >= (double) least && value <= (double) most && value == Math.rint(value))) {
      throw fault("expected a whole number from " + least + " to " + most + ", got " + value);
    }
    return (long) value;
  }

  private BadFile fault(String what) {
    return new BadFile(file, "line " + line + " of this Matrix Market file: " + what);
  }
}
