package io.ssmcascade.testing;

import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.operator.Matrix;
import java.util.ArrayList;
import java.util.List;

/** Models on square grids that are too large to be written as dense arrays. */
public final class Grids {
  private Grids() {}

  /** A square matrix as a list of entries, in which repeats add up. */
  public static final class Entries {
    private final int size;
    private final List<int[]> places = new ArrayList<>();
    private final List<Double> values = new ArrayList<>();

    public Entries(int size) {
      this.size = size;
    }

    public int size() {
      return size;
    }

    public void add(int row, int column, double value) {
      places.add(new int[] {row, column});
      values.add(value);
    }

    public double[] times(double[] x) {
      double[] y = new double[size];
      for (int k = 0; k < places.size(); k++) {
        y[places.get(k)[0]] += values.get(k) * x[places.get(k)[1]];
      }
      return y;
    }

    public Matrix matrix() {
      return Matrix.sparse(
          size,
          size,
          places.stream().mapToInt(place -> place[0]).toArray(),
          places.stream().mapToInt(place -> place[1]).toArray(),
          values.stream().mapToDouble(value -> value).toArray());
    }
  }

  /**
   * Returns the rates of heat on n × n cells.
   *
   * @param edge what a cell loses through a side on the edge: 1 if that is held at zero, 0 if it is
   *     insulated, and far more for a penalty
   */
  public static Entries plate(int n, double edge) {
    Entries a = new Entries(n * n);
    diffuse(a, 0, n, n, (n + 1.0) * (n + 1), edge, edge);
    return a;
  }

  /** Returns a system with a source and a probe at each of some cells, spread over the grid. */
  public static ContinuousSystem withPorts(Entries a, int ports) {
    int m = a.size();
    return ContinuousSystem.of(
        a.matrix(),
        Matrix.of(m, ports, (i, j) -> i == cell(m, ports, j) ? 1 : 0),
        Matrix.of(ports, m, (i, j) -> j == cell(m, ports, i) + 1 ? 1 : 0),
        Matrix.of(ports, ports, (i, j) -> 0));
  }

  /** Returns the cell of a source. Its probe is at the next one. */
  public static int cell(int cells, int ports, int port) {
    return (int) ((port + 0.37) * cells / (ports + 1));
  }

  /** Returns the velocities of Stokes flow on a staggered grid. The pressures follow them. */
  public static int velocities(int n) {
    return 2 * n * (n - 1);
  }

  /** Returns that flow's A. The first cell's pressure is held at zero, and is no state. */
  public static Entries stokes(int n) {
    int half = n * (n - 1);
    Entries a = new Entries(2 * half + n * n - 1);
    diffuse(a, 0, n - 1, n, n * n, 1, 2);
    diffuse(a, half, n, n - 1, n * n, 2, 1);
    for (int face = 0; face < 2 * half; face++) {
      int before = face < half ? face + face / (n - 1) : face - half;
      int after = before + (face < half ? 1 : n);
      for (int cell : new int[] {before, after}) {
        if (cell > 0) {
          a.add(face, 2 * half + cell - 1, cell == before ? n : -n);
          a.add(2 * half + cell - 1, face, cell == before ? n : -n);
        }
      }
    }
    return a;
  }

  private static void diffuse(
      Entries a, int first, int width, int height, double rate, double sides, double ends) {
    for (int k = 0; k < width * height; k++) {
      int[] apart = {-1, 1, -width, width};
      boolean[] inside = {
        k % width > 0, k % width < width - 1, k >= width, k < width * (height - 1)
      };
      for (int side = 0; side < 4; side++) {
        if (inside[side]) {
          a.add(first + k, first + k + apart[side], rate);
          a.add(first + k, first + k, -rate);
        } else {
          a.add(first + k, first + k, -rate * (side < 2 ? sides : ends));
        }
      }
    }
  }
}
