package io.ssmcascade.bench.gate;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.IterationType;

/**
 * A JMH profiler that holds each measured iteration until the gate asks for it, and answers with
 * its score. Iterations before a {@link Lull} only warm up. It runs in the user's fork, so it may
 * use nothing but JMH.
 */
public final class Turnstile implements InternalProfiler {
  private final String socket;
  private @Nullable Lull lull;
  private @Nullable SocketChannel gate;

  public Turnstile(String socket) {
    this.socket = socket;
  }

  @Override
  public String getDescription() {
    return "Takes turns with another fork";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    if (iteration.getType() != IterationType.MEASUREMENT || (gate == null && !isWarm())) {
      return;
    }
    try {
      if (gate == null) {
        gate = SocketChannel.open(UnixDomainSocketAddress.of(socket));
        new DataOutputStream(Channels.newOutputStream(gate))
            .writeLong(ProcessHandle.current().pid());
      }
      if (Channels.newInputStream(gate).read() < 0) {
        throw new IOException("the gate has gone");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isWarm() {
    if (lull == null) {
      lull = new Lull(System.nanoTime(), Lull.busyNanos());
    }
    return lull.hasCome(System.nanoTime(), Lull.busyNanos());
  }

  @Override
  public List<? extends Result<?>> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    try {
      if (gate != null) {
        new DataOutputStream(Channels.newOutputStream(gate))
            .writeDouble(result.getPrimaryResult().getScore());
      }
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
