package io.ssmcascade.bench.micro;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleBank;
import io.ssmcascade.DoubleBankStream;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.bench.workload.DoubleNoise;
import io.ssmcascade.bench.workload.Modes;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** An S4D layer's stream, with one sample of each channel and sequence in a call. */
public class DoubleTokensBenchmark extends Defaults {
  public static final int TOKENS = 256;

  @Param("128")
  public int channels;

  @Param({"1", "8"})
  public int batch;

  @Param({"true", "false"})
  public boolean strict;

  public double[][] u;
  public double[][] y;
  public DoubleBankStream stream;

  @Setup
  public void setUp() {
    use(channels, batch, options(strict).withPieceLength(1));
  }

  public DoubleTokensBenchmark use(int width, int sequences, PlanOptions options) {
    stream =
        DoubleBank.of(Modes.systems(width), Accuracy.tolerance(Modes.TOLERANCE), options)
            .newStream(sequences);
    int token = width * sequences;
    double[] noise = DoubleNoise.of(Math.multiplyExact(TOKENS, token));
    u = new double[TOKENS][];
    Arrays.setAll(u, t -> Arrays.copyOfRange(noise, t * token, (t + 1) * token));
    y = new double[TOKENS][token];
    return this;
  }

  @Benchmark
  @OperationsPerInvocation(TOKENS)
  public void process() {
    for (int t = 0; t < TOKENS; t++) {
      stream.process(u[t], y[t]);
    }
  }
}
