package io.ssmcascade.bench.micro;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleBank;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Modes;
import io.ssmcascade.model.StateSpace;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** An S4D layer on [batch, length, channel] arrays: planned, and run on whole sequences. */
public class DoubleBankBenchmark extends Defaults {
  @Param("128")
  public int channels;

  @Param("8")
  public int batch;

  @Param("4096")
  public int length;

  @Param({"true", "false"})
  public boolean strict;

  public double[] u;
  public double[] y;
  public DoubleBank bank;
  private List<StateSpace> systems;
  private Accuracy accuracy;
  private PlanOptions options;

  @Setup
  public void setUp() {
    use(channels, batch, length, options(strict));
  }

  public DoubleBankBenchmark use(int width, int sequences, int samples, PlanOptions chosen) {
    systems = Modes.systems(width);
    accuracy = Accuracy.tolerance(Modes.TOLERANCE).withMaxLength(samples);
    options = chosen;
    batch = sequences;
    bank = plan();
    u = DoubleNoise.of(Math.multiplyExact(sequences * width, samples));
    y = new double[u.length];
    return this;
  }

  @Benchmark
  public DoubleBank plan() {
    return DoubleBank.of(systems, accuracy, options);
  }

  @Benchmark
  public void applyBatch() {
    bank.applyBatch(u, y, batch);
  }
}
