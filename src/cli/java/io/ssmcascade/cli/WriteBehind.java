package io.ssmcascade.cli;

import io.ssmcascade.cli.data.Sink;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Encodes and writes one piece on a second thread while the next is read and filtered. For a small
 * filter, writing is about as much work as all the rest.
 */
final class WriteBehind implements Sink, AutoCloseable {
  private final Sink sink;
  private final int columns;
  private final ExecutorService writer = Executors.newSingleThreadExecutor();
  private CompletableFuture<?> pending = CompletableFuture.completedFuture(true);
  private double[] piece = new double[0];

  WriteBehind(Sink sink, int columns) {
    this.sink = sink;
    this.columns = columns;
  }

  /** Reports the failure of the piece before. */
  @Override
  public void write(double[] values, int count) throws IOException {
    await();
    if (piece.length < count * columns) {
      piece = new double[count * columns];
    }
    System.arraycopy(values, 0, piece, 0, count * columns);
    pending =
        CompletableFuture.runAsync(
            () -> {
              try {
                sink.write(piece, count);
              } catch (IOException e) {
                throw new CompletionException(e);
              }
            },
            writer);
  }

  @Override
  public void finish() throws IOException {
    await();
    sink.finish();
  }

  private void await() throws IOException {
    try {
      pending.join();
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof IOException cause) {
        throw cause;
      }
      if (failure.getCause() instanceof Error cause) {
        throw cause;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** Waits for the last piece, so that its file is not closed under it. */
  @Override
  public void close() {
    pending.handle((done, failure) -> true).join();
    writer.shutdown();
  }
}
