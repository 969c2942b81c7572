package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.planner.Problem;

/** Sections at work on interleaved channels, in double for either element type. */
abstract class Lanes {
  final int channels;

  /** No step crosses a multiple of this many samples. */
  final int block;

  /** Room for floats as doubles. */
  private double[] wide = new double[0];

  Lanes(int channels, int block) {
    this.channels = channels;
    this.block = block;
  }

  /** Puts the channels in the lanes if they fill a vector, and otherwise their chunks. */
  static Lanes of(Restarts plan, int channels) {
    return channels >= DoubleKernels.LANES
        ? new ChannelsInLanes(plan, channels)
        : new ChunksInLanes(plan, channels);
  }

  /** Returns the planner's cost of so many sections, with restarts or without. */
  static double cost(Problem problem, int sections, boolean restarts) {
    Prices prices = Prices.CURRENT;
    double piece = (double) problem.pieceLength();
    // Sections run in double, so floats get half their lanes and are copied both ways.
    double widening = problem.precision() == Precision.FLOAT ? 2 * prices.gather() : 0;
    double outputs = sections * prices.section();
    // A pass that gives no outputs takes three of a section's five multiply-adds.
    double silent = 0.6 * outputs;
    if (problem.channels() >= DoubleKernels.LANES) {
      double vectors = (outputs + (restarts ? silent : 0)) / DoubleKernels.LANES;
      return problem.slots(vectors + widening + prices.call() / piece / problem.channels());
    }
    if (piece < ChunksInLanes.FEWEST) {
      // With restarts, some samples also go into what the next period starts from.
      double each = sections * (restarts ? 1.4 : 1) * prices.scalarSection();
      return problem.slots(piece == 1 ? each : each + widening + prices.call() / piece);
    }
    double vectors = (outputs + silent + prices.transpose()) / DoubleKernels.LANES;
    double calls = (restarts ? 4 : 3) + 0.6 * sections;
    return problem.slots(vectors + widening + sections + calls * prices.call() / piece);
  }

  abstract void clear();

  abstract void copyFrom(Lanes other);

  abstract BandMatrix state(int channel);

  /** Takes n samples from the one of this number on. Without {@code reads}, y is left alone. */
  abstract void step(long sample, double[] u, int uAt, double[] y, int yAt, int n, boolean reads);

  final void step(long sample, float[] u, int uAt, float[] y, int yAt, int n, boolean reads) {
    int count = n * channels;
    wide = wide.length < 2 * count ? new double[2 * block * channels] : wide;
    for (int i = 0; i < count; i++) {
      wide[i] = u[uAt + i];
    }
    step(sample, wide, 0, wide, count, n, reads);
    for (int i = 0; reads && i < count; i++) {
      y[yAt + i] = (float) wide[count + i];
    }
  }
}
