package io.ssmcascade.kernel.filter;

import io.ssmcascade.kernel.DoubleKernelHandle;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.kernel.Scalar;
import io.ssmcascade.machine.Shape;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs sections in parallel on two vectors of signals. Each section has the states x₁ and x₂, and
 * five coefficients:
 *
 * <pre>
 *   y  += c₁·x₁ + c₂·x₂
 *   x₁′ = a·x₁ + g·x₂ + u
 *   x₂′ = x₁ + d·x₂
 * </pre>
 *
 * The array of coefficients holds the factor of u in y, and then a, g, d, c₁ and c₂ of each
 * section. States lie in rows of {@link #WIDTH}, x₁ and x₂ of each section in turn.
 */
public final class DoubleSectionTiles {
  /** The signals that run together. */
  public static final int WIDTH = 2 * DoubleKernels.LANES;

  /** What a tile does with the outputs, as its shape's depth. */
  static final int SILENT = 0;

  static final int SETTING = 1;
  static final int ADDING = 2;

  /** Takes n samples, ld apart, through some sections. */
  interface Tile {
    /** The second vector of signals starts {@code second} after the first, and may overlap it. */
    void run(
        double[] c,
        int section,
        double[] x,
        int xAt,
        int n,
        double[] u,
        int uAt,
        double[] y,
        int yAt,
        int ld,
        int second);
  }

  /** For rows of one tile's width, for any rows, and for vectors that overlap. */
  private static final Handle[] CONTIGUOUS = handles(WIDTH, DoubleKernels.LANES);

  private static final Handle[] SPACED = handles(0, DoubleKernels.LANES);
  private static final Handle[] OVERLAPPING = handles(0, 0);

  private DoubleSectionTiles() {}

  /**
   * Returns the tiles for one ld and second, where 0 takes any. They are in the order of what they
   * do with the outputs, and then for one section or two.
   */
  private static Handle[] handles(int ld, int second) {
    return IntStream.range(0, 6)
        .mapToObj(i -> new Handle(new Shape(2, 1 + i % 2, DoubleKernels.LANES, ld, i / 2, second)))
        .toArray(Handle[]::new);
  }

  static List<DoubleKernelHandle<?>> all() {
    return Stream.of(CONTIGUOUS, SPACED, OVERLAPPING)
        .<DoubleKernelHandle<?>>flatMap(Stream::of)
        .toList();
  }

  /** As {@link Tile#run}, for all the sections. Without {@code reads}, y is left alone. */
  public static void run(
      double[] c,
      double[] x,
      int xAt,
      int n,
      double[] u,
      int uAt,
      double[] y,
      int yAt,
      int ld,
      int second,
      boolean reads) {
    Handle[] handles =
        second < DoubleKernels.LANES ? OVERLAPPING : ld == WIDTH ? CONTIGUOUS : SPACED;
    for (int section = 0, count = c.length / 5; section < count; section += 2) {
      int outputs = !reads ? SILENT : section == 0 ? SETTING : ADDING;
      int taken = Math.min(2, count - section);
      handles[2 * outputs + taken - 1]
          .forWork((reads ? 5L : 3L) * taken * n * WIDTH)
          .run(c, section, x, xAt, n, u, uAt, y, yAt, ld, second);
    }
  }

  private static final class Handle extends DoubleKernelHandle<Tile> implements Tile {
    Handle(Shape shape) {
      super(Tile.class, "DoubleSectionCode", shape);
    }

    @Override
    public Tile twin() {
      return this;
    }

    @Override
    public void exercise(Tile either, int size, double[] in, double[] out) {
      int second = shape.lanes() - (shape.chunk() == 0 ? size % 2 : 0);
      either.run(in, size % 3, out, 0, 2 * size, in, 1, out, 8 * WIDTH, WIDTH, second);
    }

    @Override
    public void run(
        double[] c,
        int section,
        double[] x,
        int xAt,
        int n,
        double[] u,
        int uAt,
        double[] y,
        int yAt,
        int ld,
        int second) {
      int lanes = shape.lanes();
      boolean reads = shape.depth() != SILENT;
      var direct = c[0];
      for (int s = section; s < section + shape.columns(); s++) {
        var a = c[5 * s + 1];
        var g = c[5 * s + 2];
        var d = c[5 * s + 3];
        var c1 = c[5 * s + 4];
        var c2 = c[5 * s + 5];
        int row = xAt + 2 * s * WIDTH;
        boolean sets = s == section && shape.depth() == SETTING;
        // Each sample waits for the one before, so two lanes go together. Where the vectors
        // overlap, only the second gives outputs.
        for (int lane = 0; lane < lanes; lane++) {
          var first = x[row + lane];
          var last = x[row + WIDTH + lane];
          var first2 = x[row + lanes + lane];
          var last2 = x[row + WIDTH + lanes + lane];
          for (int k = 0, place = lane; k < n; k++, place += ld) {
            var in = u[uAt + place];
            var in2 = u[uAt + place + second];
            if (reads) {
              int to = yAt + place;
              if (lane < second) {
                y[to] =
                    Scalar.mulAdd(c2, last, Scalar.mulAdd(c1, first, sets ? direct * in : y[to]));
              }
              to += second;
              y[to] =
                  Scalar.mulAdd(c2, last2, Scalar.mulAdd(c1, first2, sets ? direct * in2 : y[to]));
            }
            var driven = Scalar.mulAdd(g, last, in);
            last = Scalar.mulAdd(d, last, first);
            first = Scalar.mulAdd(a, first, driven);
            driven = Scalar.mulAdd(g, last2, in2);
            last2 = Scalar.mulAdd(d, last2, first2);
            first2 = Scalar.mulAdd(a, first2, driven);
          }
          x[row + lane] = first;
          x[row + WIDTH + lane] = last;
          x[row + lanes + lane] = first2;
          x[row + WIDTH + lanes + lane] = last2;
        }
      }
    }
  }
}
