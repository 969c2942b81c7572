package io.ssmcascade;

import io.ssmcascade.testing.Checks;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.Family;
import io.ssmcascade.testing.Model;
import io.ssmcascade.testing.NaiveSum;
import io.ssmcascade.testing.Plain;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A bank, and a batch for it whose values are at most 1.
 *
 * @param tolerance 0 if the outputs must be exact
 * @param lags those that make up each channel's gain
 */
record DoubleBankScenario(
    List<Model> models,
    Accuracy accuracy,
    PlanOptions options,
    double tolerance,
    int lags,
    DoubleBank bank,
    int batch,
    double[] u) {
  private static final int[] CHANNELS = {1, 2, 3, 4, 7, 8, 9, 16, 17, 19, 33};

  /** 0.98^2048 is below 1e-17. */
  private static final int ALL_LAGS = 2048;

  /**
   * Returns channels of unlike orders, memories and units. In most banks all are diagonal. The
   * others mix those with dense channels, many of which have the same Ā.
   */
  static DoubleBankScenario of(boolean strict, Random random) {
    int channels = CHANNELS[random.nextInt(CHANNELS.length)];
    boolean mixed = random.nextInt(3) == 0;
    var shared = Family.NORMAL.matrix(3 + random.nextInt(8), 0.9, random);
    List<Model> models =
        IntStream.range(0, channels)
            .mapToObj(
                c ->
                    mixed && random.nextInt(3) > 0
                        ? Model.around(shared, 1, 1, random)
                        : model(mixed, random))
            .toList();
    int length = 1 + random.nextInt(random.nextBoolean() ? 40 : 900);
    int batch = 1 + random.nextInt(3);
    PlanOptions options = PlanOptions.DEFAULT.withStrict(strict);
    if (random.nextInt(4) == 0) {
      options = options.withPieceLength(1 + 63 * random.nextInt(2));
    }
    double tolerance = random.nextBoolean() ? 1e-3 : 1e-7;
    double[] u = DoubleValues.noise(batch * length * channels, random);
    return switch (random.nextInt(7)) {
      case 0 -> of(models, Accuracy.stages(4), options, 0, 16, batch, u);
      case 1, 2 -> of(models, Accuracy.exactFor(length), options, 0, length, batch, u);
      case 3 ->
          of(
              models,
              Accuracy.tolerance(tolerance).withMaxLength(length),
              options,
              tolerance,
              length,
              batch,
              u);
      default -> of(models, Accuracy.tolerance(tolerance), options, tolerance, ALL_LAGS, batch, u);
    };
  }

  static DoubleBankScenario of(
      List<Model> models,
      Accuracy accuracy,
      PlanOptions options,
      double tolerance,
      int lags,
      int batch,
      double[] u) {
    DoubleBank bank = DoubleBank.of(models.stream().map(Model::system).toList(), accuracy, options);
    return new DoubleBankScenario(models, accuracy, options, tolerance, lags, bank, batch, u);
  }

  private static Model model(boolean mixed, Random random) {
    Family family = random.nextInt(3) == 0 ? Family.DIAGONAL : Family.COMPLEX;
    if (mixed && random.nextInt(3) == 0) {
      family = Family.NORMAL;
    }
    double radius = List.of(0.2, 0.9, 0.98).get(random.nextInt(3));
    Model model = Model.around(family.matrix(1 + random.nextInt(14), radius, random), 1, 1, random);
    double unit = Math.pow(10, random.nextInt(-4, 5));
    return new Model(
        model.a(),
        model.b(),
        Plain.matrix(1, model.m(), (i, j) -> unit * model.c()[0][j]),
        Plain.scalar(unit * model.d()[0][0]),
        model.outputFirst());
  }

  int channels() {
    return models.size();
  }

  int length() {
    return u.length / batch / channels();
  }

  int index(int sequence, int sample, int channel) {
    return (sequence * length() + sample) * channels() + channel;
  }

  /** Returns the bank's output, in an array that held NaN. */
  double[] output(double[] input) {
    double[] y = blank();
    bank.applyBatch(input, y, batch);
    return y;
  }

  double[] blank() {
    return DoubleValues.of(u.length, i -> Double.NaN);
  }

  /** Gives a stream the samples [from, to) of each sequence, and puts their outputs in place. */
  void feed(DoubleBankStream stream, double[] input, double[] y, int from, int to) {
    int values = (to - from) * channels();
    double[] piece = new double[batch * values];
    double[] answer = DoubleValues.of(piece.length, i -> Double.NaN);
    for (int b = 0; b < batch; b++) {
      System.arraycopy(input, index(b, from, 0), piece, b * values, values);
    }
    stream.process(piece, answer);
    for (int b = 0; b < batch; b++) {
      System.arraycopy(answer, b * values, y, index(b, from, 0), values);
    }
  }

  /** As {@link #feed}, in a mix of long pieces, single tokens and empty pieces. */
  void feedInPieces(
      DoubleBankStream stream, double[] input, double[] y, int from, int to, Random random) {
    for (int at = from; at < to; ) {
      int n = Math.min(to - at, random.nextInt(random.nextInt(at == 0 ? 2 : 30) == 0 ? 700 : 3));
      feed(stream, input, y, at, at + n);
      at += n;
    }
  }

  /** Returns the signal of one channel of one sequence. */
  double[] column(double[] values, int sequence, int channel) {
    return DoubleValues.of(length(), l -> values[index(sequence, l, channel)]);
  }

  /** Returns a batch with time running backwards. */
  double[] reversed(double[] values) {
    int each = length() * channels();
    return DoubleValues.of(
        values.length,
        i -> values[index(i / each, length() - 1 - i % each / channels(), i % channels())]);
  }

  /** Expects each channel to keep the tolerance and the rounding limit, at its own gain. */
  void assertRight(double[] input, double[] y) {
    for (int c = 0; c < channels(); c++) {
      NaiveSum oracle = new NaiveSum(models.get(c), lags);
      double allowed = (tolerance + DoubleValues.ROUNDING) * oracle.sumFrom(0);
      for (int b = 0; b < batch; b++) {
        Checks.assertClose(
            oracle.apply(column(input, b, c)),
            column(y, b, c),
            allowed,
            this + ", sequence " + b + ", channel " + c + " of " + models.get(c));
      }
    }
  }

  @Override
  public String toString() {
    return batch + " x " + length() + " x " + channels() + ", " + accuracy + ", " + options;
  }
}
