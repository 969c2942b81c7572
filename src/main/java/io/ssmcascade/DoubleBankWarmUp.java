package io.ssmcascade;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Warmup;

/** Runs a bank's batches and its stream on made-up signals, until the compiler has done. */
final class DoubleBankWarmUp {
  /** No call starts later than this, so that the whole takes about three seconds at most. */
  private static final long LIMIT_NANOS = 2_600_000_000L;

  /** The compiler has done once it has finished nothing for this long. */
  private static final long QUIET_NANOS = 250_000_000L;

  /** C2 takes a method after 5,000 calls, or more if it is busy. */
  private static final int ENOUGH_CALLS = 20_000;

  private static final int TOKENS_IN_A_ROUND = 512;

  /** Tokens go through a bank in pairs of sequences, and the odd one alone. */
  private static final int SEQUENCES = 3;

  private static final int LONGEST = 1 << 12;
  private static final int MOST_VALUES = 1 << 19;

  private final long deadline = System.nanoTime() + LIMIT_NANOS;
  private final DoubleBank bank;
  private final DoubleBankStream stream;
  private final DoubleBankStream decoder;
  private final long maxLength;

  private DoubleBankWarmUp(DoubleBank bank) {
    this.bank = bank;
    stream = bank.newStream(1);
    decoder = bank.newStream(SEQUENCES);
    maxLength = bank.engine().maxLength();
  }

  /** Returns whether the compiler came to rest in time. */
  static boolean run(DoubleBank bank) {
    DoubleBankWarmUp rehearsal = new DoubleBankWarmUp(bank);
    Warmup.eagerly(rehearsal.deadline, rehearsal::rounds);
    return rehearsal.hasTime();
  }

  private boolean hasTime() {
    return System.nanoTime() - deadline < 0 && !Thread.currentThread().isInterrupted();
  }

  private void rounds() {
    long most = Math.min(Math.min(LONGEST, MOST_VALUES / bank.size()), maxLength);
    double[] token = signal(Math.min(1, most) * SEQUENCES);
    double[] answer = token.clone();
    double[] u = signal(Math.min(1, most));
    double[] y = u.clone();
    long compiled = -1;
    long lastChange = 0;
    for (long round = 1; hasTime(); round++) {
      long start = System.nanoTime();
      bank.applyBatch(u, y, 1);
      bank.applyBatchAdjoint(u, y, 1);
      stream.reset();
      stream.process(u, y);
      boolean quick = System.nanoTime() - start < QUIET_NANOS / 4;
      for (int i = 0; i < TOKENS_IN_A_ROUND && hasTime(); i++) {
        if (decoder.position(0) == maxLength) {
          decoder.reset();
        }
        decoder.process(token, answer);
      }
      // Sequences grow while calls are quick, so that none runs far past the limit.
      int length = u.length / bank.size();
      if (quick && length < most) {
        u = signal(Math.min(most, 4L * length));
        y = u.clone();
      }
      long now = System.nanoTime();
      long total = Platform.compilerMillis() + Warmup.scalarWork();
      if (total != compiled) {
        compiled = total;
        lastChange = now;
      }
      // Each token calls the inner methods once for every few channels.
      long calls = round * TOKENS_IN_A_ROUND * (1 + bank.size() / 16);
      if (calls > ENOUGH_CALLS && now - lastChange > QUIET_NANOS) {
        return;
      }
    }
  }

  private double[] signal(long length) {
    double[] u = new double[(int) length * bank.size()];
    for (int i = 0; i < u.length; i++) {
      u[i] = i * 7 % 11 - 5;
    }
    return u;
  }
}
