package io.ssmcascade.bench.peer;

import io.ssmcascade.bench.measure.Contender;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.util.stream.IntStream;

/** The recurrence on OpenBLAS, called from C. The systems are update-first, with D = 0. */
public final class DoubleRecurrence {
  private DoubleRecurrence() {}

  /** Returns one gemv for each sample, or one gbmv if Ā is tridiagonal. */
  public static Contender inC(StateSpace system, double[] input, boolean states) {
    Blas.openBlas();
    var recurrence = Driver.RECURRENCE.function(Double.TYPE, "recurrence");
    int m = system.states();
    int length = input.length / system.inputs();
    boolean banded = system.a().lower() == 1 && system.a().upper() == 1;
    DoubleNative a =
        new DoubleNative(banded ? DoubleNative.band(system.a()) : DoubleNative.columns(system.a()));
    DoubleNative b = offHeap(system.b());
    DoubleNative c = offHeap(Matrix.of(m, system.outputs(), (i, j) -> system.c().get(j, i)));
    DoubleNative u = new DoubleNative(input);
    DoubleNative y = new DoubleNative(length * (states ? m : system.outputs()));
    return Contender.of(
        () ->
            require(
                recurrence.invokeInt(
                    new Object[] {
                      m,
                      system.inputs(),
                      system.outputs(),
                      banded ? 1 : -1,
                      a.address(),
                      b.address(),
                      states ? 0L : c.address(),
                      u.address(),
                      y.address(),
                      length
                    })),
        y.answer());
  }

  /** Returns SLICOT's TF01MD on (Ā, B̄, CĀ, CB̄), which has the same outputs. It has no float. */
  public static Contender slicot(StateSpace system, double[] input) {
    // SLICOT's BLAS then resolves to this OpenBLAS, if the system's BLAS is OpenBLAS too.
    Blas.openBlas();
    var simulate = Driver.SLICOT.function(Double.TYPE, "simulate");
    int length = input.length / system.inputs();
    DoubleNative a = offHeap(system.a());
    DoubleNative b = offHeap(system.b());
    DoubleNative c = offHeap(times(system.c(), system.a()));
    DoubleNative d = offHeap(times(system.c(), system.b()));
    DoubleNative u = new DoubleNative(input);
    DoubleNative y = new DoubleNative(length * system.outputs());
    return Contender.of(
        () ->
            require(
                simulate.invokeInt(
                    new Object[] {
                      system.states(),
                      system.inputs(),
                      system.outputs(),
                      a.address(),
                      b.address(),
                      c.address(),
                      d.address(),
                      u.address(),
                      y.address(),
                      length
                    })),
        y.answer());
  }

  private static DoubleNative offHeap(Matrix a) {
    return new DoubleNative(DoubleNative.columns(a));
  }

  private static Matrix times(Matrix a, Matrix b) {
    return Matrix.of(
        a.rows(),
        b.columns(),
        (i, j) -> IntStream.range(0, b.rows()).mapToDouble(k -> a.get(i, k) * b.get(k, j)).sum());
  }

  private static void require(int status) {
    if (status != 0) {
      throw new IllegalStateException("the driver returned " + status);
    }
  }
}
