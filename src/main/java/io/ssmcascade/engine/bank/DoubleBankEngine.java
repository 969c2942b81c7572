package io.ssmcascade.engine.bank;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.threads.Tasks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Cuts a bank's channels into groups, and takes each sequence of a batch through each group. */
public final class DoubleBankEngine {
  final DoubleGroup[] groups;
  final int channels;
  private final long maxLength;

  /**
   * A plan's matrices outweigh a sequence, so the whole batch passes them while they are in cache.
   * Otherwise each sequence passes all the groups, which share its cache lines.
   */
  private final boolean hasOwnPlans;

  /** Groups at least one channel. */
  public DoubleBankEngine(List<DoubleChannel> all) {
    channels = all.size();
    maxLength = all.stream().mapToLong(DoubleChannel::maxLength).min().orElseThrow();
    hasOwnPlans = all.stream().anyMatch(channel -> channel.response() == null);
    List<DoubleGroup> found = new ArrayList<>();
    cut(
        all,
        channel -> channel.response() instanceof ModalPlan,
        DoubleKernels.LANES,
        columns -> found.add(new DoubleModalGroup(columns, all)));
    cut(
        all,
        channel -> channel.response() != null && !(channel.response() instanceof ModalPlan),
        DoubleKernels.LANES,
        columns -> found.add(new DoubleSharedGroup(columns, all)));
    cut(
        all,
        channel -> channel.response() == null,
        DoubleTransposedGroup.MOST_MEMBERS,
        columns -> found.add(new DoubleTransposedGroup(columns, all)));
    groups = found.toArray(DoubleGroup[]::new);
  }

  /**
   * Cuts the channels of one kind into groups. Neighbours make whole groups where they can, since
   * those are read as vectors, and the channels that are left over share the last few.
   */
  private static void cut(
      List<DoubleChannel> all, Predicate<DoubleChannel> kind, int size, Consumer<int[]> groups) {
    int[] columns = IntStream.range(0, all.size()).filter(c -> kind.test(all.get(c))).toArray();
    int left = 0;
    for (int i = 0; i < columns.length; ) {
      if (i + size <= columns.length && columns[i + size - 1] == columns[i] + size - 1) {
        groups.accept(Arrays.copyOfRange(columns, i, i + size));
        i += size;
      } else {
        columns[left++] = columns[i++];
      }
    }
    for (int i = 0; i < left; i += size) {
      groups.accept(Arrays.copyOfRange(columns, i, Math.min(left, i + size)));
    }
  }

  /** Returns the most samples in a sequence. */
  public long maxLength() {
    return maxLength;
  }

  /** Applies the bank, or its adjoint, to whole sequences. One thread allocates nothing. */
  public void apply(
      double[] u, double[] y, int batch, boolean adjoint, Executor executor, int threads) {
    long jobs = (long) batch * groups.length;
    if (isSerial(executor, threads)) {
      apply(u, y, batch, adjoint, 0, jobs);
    } else {
      inSlices(jobs, executor, threads, (from, to) -> apply(u, y, batch, adjoint, from, to));
    }
  }

  /** A job is one sequence through one group. */
  private void apply(double[] u, double[] y, int batch, boolean adjoint, long from, long to) {
    int values = u.length / batch;
    for (long job = from; job < to && values > 0; job++) {
      DoubleGroup group = groups[(int) (hasOwnPlans ? job / batch : job % groups.length)];
      int at = (int) (hasOwnPlans ? job % batch : job / groups.length) * values;
      if (adjoint) {
        group.apply(u, y, at + values - channels, -channels, values / channels);
      } else {
        group.apply(u, y, at, channels, values / channels);
      }
    }
  }

  static boolean isSerial(Executor executor, int threads) {
    Check.present("executor", executor);
    Check.range("threads", threads, 1, Integer.MAX_VALUE);
    return threads == 1;
  }

  /** Does the jobs of a range. */
  interface Slice {
    void run(long from, long to);
  }

  /** A thread takes neighbouring jobs, since neighbouring groups share cache lines of y. */
  static void inSlices(long jobs, Executor executor, int threads, Slice slice) {
    int count = (int) Math.min(jobs, Math.min(threads, 1L << 16) * BankTuning.SLICES_PER_THREAD);
    Tasks.run(executor, threads, count, i -> slice.run(jobs * i / count, jobs * (i + 1) / count));
  }
}
