package io.ssmcascade.bench.gate;

import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** A kernel with a classic fault: its species is not a constant, so every vector is an object. */
final class BoxingKernel implements Runnable {
  private final List<VectorSpecies<Double>> species =
      List.of(DoubleVector.SPECIES_64, DoubleVector.SPECIES_128, DoubleVector.SPECIES_256);
  private final double[] values = new double[256];

  @Override
  public void run() {
    for (VectorSpecies<Double> shape : species) {
      DoubleVector sum = DoubleVector.zero(shape);
      for (int i = 0; i < values.length; i += shape.length()) {
        sum = sum.add(DoubleVector.fromArray(shape, values, i));
      }
      sum.intoArray(values, 0);
    }
  }
}
