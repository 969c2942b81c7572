package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.Cascade;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleStream;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.cli.file.NpyHeader;
import io.ssmcascade.cli.file.OutputFile;
import io.ssmcascade.cli.file.Signal;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job on {@code double[]}. */
final class DoubleJob implements Job {
  /** Values of input or output in one piece. */
  private static final int PIECE = 1 << 18;

  private final DoubleCascade plan;

  DoubleJob(StateSpace system, Accuracy accuracy, PlanOptions options) {
    plan = DoubleCascade.of(system, accuracy, options);
  }

  @Override
  public Cascade plan() {
    return plan;
  }

  @Override
  @SuppressWarnings("cast") // The twin needs them.
  public void run(Signal signal, @Nullable Matrix initialState, OutputFile out, Progress progress)
      throws IOException {
    int p = plan.system().inputs();
    int q = plan.system().outputs();
    DoubleStream stream = plan.newStream();
    if (initialState != null) {
      double[] state = new double[initialState.rows()];
      for (int i = 0; i < state.length; i++) {
        state[i] = (double) initialState.get(i, 0);
      }
      stream.reset(state);
    }
    int piece = Integer.highestOneBit(Math.max(1, PIECE / Math.max(p, q)));
    double[] u = new double[piece * p];
    double[] y = new double[piece * q];
    ByteBuffer bytes = ByteBuffer.allocate(y.length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer values = bytes.asDoubleBuffer();
    out.write(
        NpyHeader.encode(
            "<f" + Double.BYTES,
            q == 1 ? List.of(signal.length()) : List.of(signal.length(), (long) q)));
    // Outputs before this sample may owe a NaN to one in the signal.
    long spoiled = 0;
    for (long done = 0; done < signal.length(); done += piece) {
      int count = (int) Math.min(piece, signal.length() - done);
      var read = signal.read(done, count);
      for (int i = 0; i < count * p; i++) {
        u[i] = (double) read[i];
      }
      stream.process(u, 0, y, 0, count);
      for (int l = 0; l < count; l++) {
        for (int i = l * p; i < l * p + p; i++) {
          spoiled =
              Math.abs(read[i]) < Double.POSITIVE_INFINITY ? spoiled : done + l + plan.memory();
        }
        for (int i = l * q; i < l * q + q; i++) {
          if (!Double.isFinite(y[i]) && done + l >= spoiled) {
            throw overflow(done + l);
          }
        }
      }
      values.clear().put(y, 0, count * q);
      out.write(bytes.clear().limit(count * q * Double.BYTES));
      progress.show(done + count);
    }
  }

  private static ArithmeticException overflow(long sample) {
    return new ArithmeticException(
        "the output overflows "
            + Double.TYPE
            + " at sample "
            + sample
            + ", although the signal is finite there; the system grows, or the values are too large."
            + " Scale the signal, or keep a fixed window with --stages");
  }
}
