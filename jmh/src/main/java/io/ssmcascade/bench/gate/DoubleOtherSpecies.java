package io.ssmcascade.bench.gate;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** A host's own vector code, on a class of vector that the library never uses, as netlib's is. */
final class DoubleOtherSpecies {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_MAX;

  private DoubleOtherSpecies() {}

  static void run() {
    double[] values = new double[1024];
    for (int i = 0; i < 10_000; i++) {
      kernel(values);
    }
  }

  private static void kernel(double[] values) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = 0; i < values.length; i += SPECIES.length()) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      sum = x.fma(DoubleVector.broadcast(SPECIES, values[i]), sum).add(x.mul(x).sub(x));
    }
    sum.intoArray(values, 0);
    values[0] = sum.reduceLanes(VectorOperators.ADD);
  }
}
