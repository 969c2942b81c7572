package io.ssmcascade.testing;

import java.util.Random;

/** Takes a piece of a signal, as every kind of stream does. */
public interface DoublePieces {
  void process(double[] u, int uOffset, double[] y, int yOffset, int length);

  /** Feeds the samples in a range: all at once, or in pieces of many sizes, empty ones too. */
  static void feed(
      DoublePieces stream, double[] u, double[] y, int samples, int from, int to, Random random) {
    int p = u.length / samples;
    int q = y.length / samples;
    int most = new int[] {0, 4, 70, 1100}[random.nextInt(4)];
    for (int at = from; at < to; ) {
      boolean rest = most == 0 || random.nextInt(200) == 0;
      int count = rest ? to - at : Math.min(to - at, Sizes.upTo(most, random) - 1);
      stream.process(u, at * p, y, at * q, count);
      at += count;
    }
  }
}
