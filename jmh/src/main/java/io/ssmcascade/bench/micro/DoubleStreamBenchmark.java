package io.ssmcascade.bench.micro;

import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleStream;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Workload;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A whole signal through a stream, in pieces whose length the plan is told. */
public class DoubleStreamBenchmark extends Defaults {
  @Param({"paper", "filter-8"})
  public String workload;

  @Param("64")
  public int piece;

  @Param({"true", "false"})
  public boolean strict;

  public double[] y;
  private double[] u;
  private int inputs;
  private int outputs;
  private DoubleStream stream;

  @Setup
  public void setUp() {
    Workload job = Workload.named(workload);
    use(
        DoubleCascade.of(
            job.system(), job.accuracy(Double.TYPE), options(strict).withPieceLength(piece)),
        DoubleNoise.of(job.length() * job.system().inputs()),
        piece);
  }

  public DoubleStreamBenchmark use(DoubleCascade plan, double[] input, int samples) {
    if (samples < 1) {
      throw new IllegalArgumentException("piece: expected 1 or more; got " + samples);
    }
    piece = samples;
    inputs = plan.system().inputs();
    outputs = plan.system().outputs();
    u = input;
    y = new double[u.length / inputs * outputs];
    stream = plan.newStream();
    return this;
  }

  @Benchmark
  public void process() {
    stream.reset();
    int length = u.length / inputs;
    for (int at = 0; at < length; at += piece) {
      stream.process(u, at * inputs, y, at * outputs, Math.min(piece, length - at));
    }
  }
}
