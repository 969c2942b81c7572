package io.ssmcascade.bench.measure;

import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One way to do a contest's job.
 *
 * @param answer does the job once from a clean start; null if it is not the same job as ours
 * @param note what a reader should know, such as the settings that were chosen
 * @param share the part of the whole job that one call does, by which its time is divided
 */
public record Contender(
    Runnable job, @Nullable Supplier<Answer> answer, String note, double share) {
  /** The values that a job wrote. */
  public record Answer(int length, IntToDoubleFunction value) {}

  /** Returns a contender whose job overwrites its answer. */
  public static Contender of(Runnable job, Answer answer) {
    return of(() -> {}, job, answer);
  }

  /** Returns a contender whose job adds to its answer, which {@code clear} empties. */
  public static Contender of(Runnable clear, Runnable job, Answer answer) {
    return new Contender(
        job,
        () -> {
          clear.run();
          job.run();
          return answer;
        },
        "",
        1);
  }

  public static Contender unchecked(Runnable job) {
    return new Contender(job, null, "", 1);
  }

  public Contender noting(String text) {
    return new Contender(job, answer, text, share);
  }

  /** Returns a contender with this one's answer, which is timed on a part of the job. */
  public Contender timedOn(Runnable part, double itsShare) {
    return new Contender(part, answer, note, itsShare);
  }
}
