package io.ssmcascade.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Random sections or taps, under random headings and in a random dialect. */
final class RandomFilter {
  private final Random random;
  private final String separator;
  private final String decimal;
  private final StringBuilder text = new StringBuilder();
  private double[] response = {1, 0, 0};

  RandomFilter(Random random) {
    this.random = random;
    separator = pick(",", ";", "\t", " ", "|");
    decimal = pick(".", ",");
    text.append(pick("", "", "Low pass for the pump\n", "# designed on 2024-03-01\n"));
    if (random.nextInt(4) == 0) {
      taps();
    } else {
      sections(random.nextInt(4) > 0);
    }
  }

  private void taps() {
    text.append(pick("", "h\n", "taps\n"));
    for (int l = 0, count = 7 + random.nextInt(9); l < count; l++) {
      double tap = draw(2);
      if (l < response.length) {
        response[l] = tap;
      }
      text.append(spelled(tap)).append('\n');
    }
  }

  private void sections(boolean headed) {
    boolean staged = headed && random.nextBoolean();
    boolean scaled = headed && random.nextBoolean();
    boolean negated = headed && random.nextBoolean();
    boolean leading = !headed || random.nextBoolean();
    String subscript = pick("$1$2", "$1_$2", "$1[$2]");
    List<String> order = new ArrayList<>();
    for (int stage = 1, count = 1 + random.nextInt(3); stage <= count; stage++) {
      double[] b = {draw(2), draw(2), draw(2)};
      double[] a = {1, draw(0.5), draw(0.4)};
      double gain = scaled ? draw(2) : 1;
      filter(gain, b, a);
      Map<String, Double> cells = new LinkedHashMap<>();
      for (int k = 0; k < 3; k++) {
        cells.put("b" + k, b[k]);
      }
      for (int k = leading ? 0 : 1; k < 3; k++) {
        cells.put((negated && k > 0 ? "-a" : "a") + k, negated && k > 0 ? -a[k] : a[k]);
      }
      if (staged) {
        cells.put("stage", (double) stage);
      }
      if (scaled) {
        cells.put("gain", gain);
      }
      if (stage == 1) {
        order.addAll(cells.keySet());
      }
      if (stage == 1 && headed) {
        Collections.shuffle(order.subList(1, order.size()), random);
        text.append(String.join(separator, order).replaceAll("([ab])(\\d)", subscript))
            .append('\n');
      }
      text.append(
              String.join(separator, order.stream().map(cells::get).map(this::spelled).toList()))
          .append('\n');
    }
  }

  /** The difference equation, term by term. */
  private void filter(double gain, double[] b, double[] a) {
    double[] y = new double[response.length];
    for (int l = 0; l < y.length; l++) {
      for (int k = 0; k <= l; k++) {
        y[l] += gain * b[k] * response[l - k] - (k > 0 ? a[k] * y[l - k] : 0);
      }
    }
    response = y;
  }

  private double draw(double most) {
    return Math.rint(1e4 * random.nextDouble(-most, most)) / 1e4;
  }

  private String spelled(double value) {
    String cell =
        BigDecimal.valueOf(value).stripTrailingZeros().toPlainString().replace(".", decimal);
    return cell.contains(separator) ? '"' + cell + '"' : cell;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  String text() {
    return text.toString();
  }

  /** Returns the first three samples of its impulse response. */
  double[] response() {
    return response.clone();
  }

  /** Returns the options that name its dialect. */
  String[] options() {
    return new String[] {"--separator", separator, "--decimal", decimal};
  }
}
