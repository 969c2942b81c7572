package io.ssmcascade.testing;

import io.ssmcascade.model.Discretization;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The kinds of system that the contract is tested on. All are well conditioned, so that an oracle
 * in double is exact enough; {@link Practice} has those that are not.
 */
public enum SystemKind {
  /** Matrices of every structure, with several ports in uneven units. */
  MATRICES,
  /** The same with a spectral radius of 1 or just above. */
  GROWING,
  /** A few slow modes beside fast ones, which the output may not see or the input not reach. */
  SLOW_MODES,
  SECTIONS,
  SHORT_FIR,
  /** Full, or with only a few taps that are not zero. */
  LONG_FIR,
  /** A long numerator over a short denominator. */
  LONG_NUMERATOR,
  /** A filter in z^−n. */
  COMB,
  /** A comb whose zeros cancel its poles, so that its states remember what its output does not. */
  CANCELLED_COMB,
  LONG_DENOMINATOR,
  COMPLEX,
  /** Two or three filters, in series or in parallel. */
  JOINED,
  /** Heat on a plate, as sparse equations with a mass matrix. */
  SPARSE;

  /** The numbers of states at which the library has a choice to make, beside powers of two. */
  private static final int[] THRESHOLDS = {24, 40, 400};

  private static final double[] ONE = {1};

  public Specimen draw(Random random) {
    return switch (this) {
      case MATRICES -> matrices(random.nextDouble(0.3, 0.97), random);
      case GROWING -> matrices(random.nextBoolean() ? 1 : 1.001, random);
      case SLOW_MODES -> slowModes(random);
      case SECTIONS -> sections(random);
      case SHORT_FIR -> eitherTiming(fir(order(1, 33, random), random), random);
      case LONG_FIR -> eitherTiming(fir(order(39, 1025, random), random), random);
      case LONG_NUMERATOR -> eitherTiming(longNumerator(random), random);
      case COMB -> eitherTiming(comb(order(15, 129, random), random), random);
      case CANCELLED_COMB -> eitherTiming(cancelledComb(random), random);
      case LONG_DENOMINATOR -> eitherTiming(longDenominator(random), random);
      case COMPLEX -> eitherTiming(complex(random), random);
      case JOINED -> joined(random);
      case SPARSE -> plate(random);
    };
  }

  /** Draws an order within a range: mostly a power of two or a threshold, or one off it. */
  private static int order(int least, int most, Random random) {
    while (true) {
      int edge =
          switch (random.nextInt(5)) {
            case 0 -> random.nextInt(least, most + 1);
            case 1 -> THRESHOLDS[random.nextInt(THRESHOLDS.length)];
            default -> 1 << random.nextInt(11);
          };
      int order = edge + List.of(-1, 0, 0, 1).get(random.nextInt(4));
      if (order >= least && order <= most) {
        return order;
      }
    }
  }

  private static Specimen eitherTiming(Specimen filter, Random random) {
    return random.nextInt(4) == 0 ? filter.updateFirst() : filter;
  }

  /** Draws values of either sign that are not small, so that none can go missing unseen. */
  private static double[] coefficients(int count, Random random) {
    return random.doubles(count, -0.5, 0.5).map(value -> value + Math.signum(value) / 2).toArray();
  }

  private static Specimen matrices(double radius, Random random) {
    Family family = Family.values()[random.nextInt(Family.values().length)];
    boolean single = random.nextBoolean();
    Model model =
        Model.around(
            family.matrix(Sizes.upTo(66, random), radius, random),
            single ? 1 : Sizes.upTo(5, random),
            single ? 1 : Sizes.upTo(5, random),
            random);
    if (random.nextBoolean()) {
      int last = model.q() - 1;
      Arrays.setAll(model.c()[last], j -> 1e-6 * model.c()[last][j]);
      Arrays.setAll(model.d()[last], j -> 1e-6 * model.d()[last][j]);
    }
    return Specimen.of(family + " of radius " + radius, model, radius < 1);
  }

  private static Specimen slowModes(Random random) {
    int m = random.nextInt(2, 7);
    double[][] a =
        Plain.matrix(m, m, (i, j) -> i != j ? 0 : i == 0 ? 0.999 : random.nextDouble(-0.6, 0.6));
    Model model = Model.around(a, 1, 1, random);
    String role = List.of("unseen", "unseen", "unreached", "plain").get(random.nextInt(4));
    if (role.equals("unseen")) {
      model.c()[0][0] = 0;
    } else if (role.equals("unreached")) {
      model.b()[0][0] = 0;
    }
    return Specimen.of("a slow mode that is " + role, model, true);
  }

  private static Specimen sections(Random random) {
    Design design =
        Design.of(
            2 * random.nextInt(1, 10),
            false,
            random.nextDouble(0.1, 0.3),
            Design.Band.values()[random.nextInt(3)]);
    return new Specimen(design.name(), design.system(), new Recurrence(design.series()), true);
  }

  private static Specimen fir(int order, Random random) {
    double[] b = coefficients(order + 1, random);
    if (order > 33 && random.nextInt(4) == 0) {
      Arrays.setAll(b, k -> k == order || random.nextInt(order) < 8 ? b[k] : 0);
      return Specimen.filter("a few echoes", b, ONE);
    }
    return Specimen.filter("an FIR filter", b, ONE);
  }

  private static Specimen longNumerator(Random random) {
    String a = List.of("1 -0.5", "1 -0.99", "1 -1.6 0.95").get(random.nextInt(3));
    return Specimen.filter(
        "taps over " + a, coefficients(order(39, 513, random) + 1, random), Plain.values(a));
  }

  private static Specimen comb(int spacing, Random random) {
    String[] ratio =
        List.of("1 0 -0.7 / 1 -0.7", "1 / 1 -0.01", "0.5 0.2 1 / 1 0.2 0.5")
            .get(random.nextInt(3))
            .split("/");
    return Specimen.filter(
        "the comb " + String.join("/", ratio) + " at a spacing of " + spacing + ",",
        spread(Plain.values(ratio[0]), spacing),
        padded(spread(Plain.values(ratio[1]), spacing), 2 * spacing, random));
  }

  /** Now and then adds zeros at the end, which give states that no output sees. */
  private static double[] padded(double[] polynomial, int most, Random random) {
    int zeros = random.nextInt(3) == 0 ? random.nextInt(most) : 0;
    return Arrays.copyOf(polynomial, polynomial.length + zeros);
  }

  private static Specimen cancelledComb(Random random) {
    double[] both = spread(Plain.values("1 -0.95"), order(39, 65, random));
    return Specimen.filter("a comb whose zeros cancel its poles,", both, both);
  }

  private static double[] spread(double[] polynomial, int spacing) {
    double[] spread = new double[(polynomial.length - 1) * spacing + 1];
    Arrays.setAll(spread, k -> k % spacing == 0 ? polynomial[k / spacing] : 0);
    return spread;
  }

  /** The feedback's sizes add up to under 1, which makes it stable. */
  private static Specimen longDenominator(Random random) {
    int order = random.nextInt(3) == 0 ? random.nextInt(401, 450) : order(23, 65, random);
    double[] a = coefficients(order + 1, random);
    boolean string = random.nextBoolean();
    Arrays.setAll(a, k -> k == 0 ? 1 : string ? (k < order - 1 ? 0 : -0.3) : 0.6 * a[k] / order);
    return Specimen.filter(
        string ? "a plucked string" : "a full denominator",
        coefficients(random.nextInt(1, 4), random),
        a);
  }

  private static Specimen complex(Random random) {
    int order = order(1, 129, random);
    double[] b = coefficients(2 * order + 2, random);
    return switch (random.nextInt(3)) {
      case 0 -> Specimen.complexFilter("an FIR filter", b, Plain.values("1 0"));
      case 1 -> Specimen.complexFilter("taps over a pole", b, Plain.values("1 0 -0.6 0.7"));
      default -> {
        double[] a = new double[Math.min(b.length, 66)];
        a[0] = 1;
        a[a.length - 2] = 0.3;
        a[a.length - 1] = -0.4;
        yield Specimen.complexFilter("an echo", Arrays.copyOf(b, 2), a);
      }
    };
  }

  private static Specimen joined(Random random) {
    // A join keeps its parts only if one of them is a long filter.
    int order = order(40, 65, random);
    Specimen first = random.nextBoolean() ? fir(order, random) : comb(order, random);
    Specimen whole = first.joined(part(random), random.nextBoolean());
    return random.nextInt(3) == 0 ? whole.joined(part(random), random.nextBoolean()) : whole;
  }

  private static Specimen part(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> fir(order(15, 65, random), random);
      case 1 -> comb(order(15, 41, random), random);
      case 2 -> sections(random);
      default -> {
        double[][] a = Family.NORMAL.matrix(random.nextInt(1, 6), 0.9, random);
        yield Specimen.of("rotations", Model.around(a, 1, 1, random), true);
      }
    };
  }

  private static Specimen plate(Random random) {
    int side = random.nextInt(6) == 0 ? 8 : 21;
    double drift = random.nextInt(2) * 0.1;
    double alpha = drift == 0 && random.nextBoolean() ? 0.5 : 1;
    Mesh mesh = Mesh.plate(side, drift, random.nextInt(2) * 0.12, 0, 1, random);
    double step = 0.01;
    int m = side * side;
    Model right =
        new Model(
            Plain.matrix(m, m, (i, j) -> mesh.e()[i][j] + (1 - alpha) * step * mesh.a()[i][j]),
            Plain.matrix(m, 1, (i, j) -> step * mesh.b()[i][j]),
            mesh.c(),
            Plain.scalar(0),
            false);
    return new Specimen(
        "a plate with a drift of " + drift + " under the rule of weight " + alpha,
        mesh.system().discretize(Discretization.generalizedBilinear(alpha), step),
        new Recurrence(
            right, Plain.matrix(m, m, (i, j) -> mesh.e()[i][j] - alpha * step * mesh.a()[i][j])),
        true);
  }
}
