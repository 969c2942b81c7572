package io.ssmcascade.testing;

import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.Hippo;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Matrix;
import java.util.Random;

/** A discrete system as plain arrays of rows. */
public record Model(double[][] a, double[][] b, double[][] c, double[][] d, boolean outputFirst) {
  public static Model of(StateSpace system) {
    return new Model(
        system.a().toRows(),
        system.b().toRows(),
        system.c().toRows(),
        system.d().toRows(),
        system.timing() == Timing.OUTPUT_FIRST);
  }

  /** Returns an update-first system without D, from rows as {@link Plain#rows} takes them. */
  public static Model of(String a, String b, String c) {
    double[][] in = Plain.rows(b);
    double[][] out = Plain.rows(c);
    return new Model(Plain.rows(a), in, out, new double[out.length][in[0].length], false);
  }

  /** Returns this state matrix with random B, C, D and timing. */
  public static Model around(double[][] a, int p, int q, Random random) {
    int m = a.length;
    double direct = random.nextInt(2);
    return new Model(
        a,
        Plain.matrix(m, p, (i, j) -> random.nextGaussian()),
        Plain.matrix(q, m, (i, j) -> random.nextGaussian()),
        Plain.matrix(q, p, (i, j) -> direct * random.nextGaussian()),
        random.nextBoolean());
  }

  /** Returns the paper's example with C_n = cos n, at any size and step. */
  public static StateSpace hippo(int m, double step) {
    return Hippo.paper(m)
        .withOutput(Matrix.of(1, m, (i, n) -> Math.cos(n + 1)))
        .discretize(Discretization.BILINEAR, step);
  }

  public int m() {
    return a.length;
  }

  public int p() {
    return d[0].length;
  }

  public int q() {
    return d.length;
  }

  public StateSpace system() {
    return StateSpace.of(a, b, c, d).withTiming(timing());
  }

  /** Returns the system with its state matrix in another guise. */
  public StateSpace system(Matrix state) {
    return StateSpace.of(state, Matrix.of(b), Matrix.of(c), Matrix.of(d)).withTiming(timing());
  }

  public Model withStatesOut() {
    return new Model(a, b, Plain.identity(m()), new double[m()][p()], outputFirst);
  }

  private Timing timing() {
    return outputFirst ? Timing.OUTPUT_FIRST : Timing.UPDATE_FIRST;
  }

  @Override
  public String toString() {
    return m() + " states, " + p() + " in, " + q() + " out, " + timing();
  }
}
