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
    feed(stream, u, inputs, y, outputs, piece);
  }

  /** Takes no fields, since reading those again after each call is a sixth of a single sample. */
  private static void feed(DoubleStream stream, double[] u, int p, double[] y, int q, int piece) {
    int length = u.length / p;
    int at = 0;
    for (; at <= length - piece; at += piece) {
      stream.process(u, at * p, y, at * q, piece);
    }
    if (at < length) {
      stream.process(u, at * p, y, at * q, length - at);
    }
  }
}
