package io.ssmcascade;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Warmup;
import io.ssmcascade.numerics.Heap;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a plan's calls on made-up signals, through its public methods, until the compiler has done
 * with them.
 */
final class DoubleWarmUp {
  /** No call starts later than this, so that the whole takes under three seconds. */
  private static final long LIMIT_NANOS = 2_600_000_000L;

  /** The compiler has done once it has finished nothing for this long. No tile takes it longer. */
  private static final long QUIET_NANOS = 250_000_000L;

  /** C2 takes a method after 5,000 calls, or more if it is busy. */
  private static final int ENOUGH_CALLS = 20_000;

  /** The values of a whole call, which holds a few of the longest chunks. */
  private static final int VALUES = 1 << 15;

  /** Counts that between them need every tile for channels. */
  private static final int[] CHANNELS = {2, 8, 19, 64, 4, 16, 32, 5};

  /** A channel may hold a few chunks for each state. */
  private static final int BYTES_PER_STATE = 1 << 11;

  private final DoubleCascade plan;
  private final long deadline = System.nanoTime() + LIMIT_NANOS;
  private final int ports;
  private final double[] u;
  private final double[] y;
  private final DoubleStream stream;
  private final DoubleWorkspace workspace;
  private final List<DoubleChannelStream> channels = new ArrayList<>();

  /**
   * The most samples in a call. It grows while calls are quick, so that none runs far past the
   * limit.
   */
  private int longest = 1;

  private DoubleWarmUp(DoubleCascade plan) {
    this.plan = plan;
    ports = Math.max(plan.system().inputs(), plan.system().outputs());
    u = new double[Math.max(VALUES, ports)];
    y = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      u[i] = i * 7 % 11 - 5;
    }
    stream = plan.newStream();
    workspace = plan.newWorkspace();
  }

  /** Returns whether the compiler came to rest in time. */
  static boolean run(DoubleCascade plan) {
    DoubleWarmUp rehearsal = new DoubleWarmUp(plan);
    Warmup.eagerly(rehearsal.deadline, rehearsal::rounds);
    return rehearsal.hasTime();
  }

  private boolean hasTime() {
    return System.nanoTime() - deadline < 0 && !Thread.currentThread().isInterrupted();
  }

  private void rounds() {
    long compiled = -1;
    long lastChange = 0;
    for (int round = 0; hasTime(); round++) {
      long start = System.nanoTime();
      round(round);
      long now = System.nanoTime();
      longest = now - start < QUIET_NANOS / 10 ? Math.min(u.length, 2 * longest) : longest;
      long total = Platform.compilerMillis() + Warmup.scalarWork();
      lastChange = total == compiled ? lastChange : now;
      compiled = total;
      if (round * 16L > ENOUGH_CALLS && now - lastChange > QUIET_NANOS) {
        return;
      }
    }
  }

  /**
   * Mostly short pieces, which count towards compiling their callers, and now and then long ones.
   */
  private void round(int round) {
    int hint = plan.options.pieceLength();
    for (int i = 0; i < 16 && hasTime(); i++) {
      int length =
          i < 4 && hint > 0 ? hint : i % 4 == 3 ? 1 + (round + i) % 97 : 1 << ((i * 5 + round) % 9);
      int n = cut(round % 16 == 0 && i > 11 ? VALUES >> (3 * (i - 12)) : length, ports);
      // Whole pieces and ragged ones each keep a phase of their own for a while.
      if ((i == 0 && round % 64 == 0)
          || stream.position() + n > Math.min(plan.maxLength(), 1 << 18)) {
        stream.reset();
      }
      stream.process(u, 0, y, 0, round % 128 < 64 ? Integer.highestOneBit(n) : n);
    }
    plan.apply(u, 0, y, 0, cut(round % 16 == 0 ? VALUES - round % 997 : 64, ports), workspace);
    if (ports > 1 || round < 32 || !hasTime()) {
      return;
    }
    if (round % 16 == 0 && channels.size() < CHANNELS.length) {
      int count = CHANNELS[channels.size()];
      // A large system's channels would fill the heap, and they need no tiles of their own.
      if ((double) count * plan.system().states() * BYTES_PER_STATE <= Heap.size() / 16.0) {
        channels.add(plan.newChannelStream(count));
      }
    }
    for (int i = 0; i < channels.size() && hasTime(); i++) {
      DoubleChannelStream each = channels.get(i);
      int n =
          cut(
              round % 16 == 0 ? 2048 : round % 16 == 1 ? 1 + round % 37 : 64 / each.channels(),
              each.channels());
      if (each.position() + n > Math.min(plan.maxLength(), 1 << 12)) {
        each.reset();
      }
      each.process(u, 0, y, 0, n);
    }
  }

  private int cut(int length, int width) {
    return (int) Math.min(Math.min(length, longest), Math.min(u.length / width, plan.maxLength()));
  }
}
