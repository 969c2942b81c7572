package io.ssmcascade;

import io.ssmcascade.bound.AnalysisOptions;
import io.ssmcascade.machine.Platform;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.operator.Form;
import io.ssmcascade.plan.Request;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Choices that are otherwise the planner's. Immutable: start from {@link #DEFAULT}. */
public final class PlanOptions implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Asks for a strict plan, and leaves every other choice to the planner. */
  public static final PlanOptions DEFAULT =
      new PlanOptions(Schedule.AUTO, 0, Form.AUTO, 6, false, 0, true, "");

  /** Asks for the fastest plan, which is not strict; see {@link #withStrict}. */
  public static final PlanOptions FASTEST = DEFAULT.withStrict(false);

  private final transient Schedule schedule;
  private final transient int chunkSize;
  private final transient Form form;
  private final transient int waveletOrder;
  private final transient boolean extendedPowers;
  private final transient int pieceLength;
  private final transient boolean strict;

  /** The solver that a test prefers, or "". It is no part of the value. */
  private final transient String solver;

  private PlanOptions(
      Schedule schedule,
      int chunkSize,
      Form form,
      int waveletOrder,
      boolean extendedPowers,
      int pieceLength,
      boolean strict,
      String solver) {
    this.schedule = schedule;
    this.chunkSize = chunkSize;
    this.form = form;
    this.waveletOrder = waveletOrder;
    this.extendedPowers = extendedPowers;
    this.pieceLength = pieceLength;
    this.strict = strict;
    this.solver = solver;
  }

  /**
   * Forces a schedule. The sweep and the passes then run on all the system's states. For {@link
   * Accuracy#stages}, the sweep and chunks make the window exact by a subtraction, and are refused
   * at plan time where the system grows so fast that it would cancel.
   *
   * @param schedule the schedule
   * @return the changed options
   */
  public PlanOptions withSchedule(Schedule schedule) {
    int size = Check.present("schedule", schedule) == Schedule.CHUNKS ? chunkSize : 0;
    return new PlanOptions(
        schedule, size, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /**
   * Forces {@link Schedule#CHUNKS}, with states this many samples apart, or one window apart if
   * that is less.
   *
   * @param chunkSize a power of two, 1 to 4,096
   * @return the changed options
   */
  public PlanOptions withChunkSize(int chunkSize) {
    if (chunkSize < 1 || chunkSize > 4096 || Integer.bitCount(chunkSize) != 1) {
      throw Check.bad("chunkSize", "a power of two from 1 to 4096", chunkSize);
    }
    return new PlanOptions(
        Schedule.CHUNKS,
        chunkSize,
        form,
        waveletOrder,
        extendedPowers,
        pieceLength,
        strict,
        solver);
  }

  /**
   * Gives every power of Ā one form, at the system's full order. Without a tolerance, a form leaves
   * out only rounding errors.
   *
   * @param form any but {@link Form#CUSTOM}
   * @return the changed options
   */
  public PlanOptions withForm(Form form) {
    if (Check.present("form", form) == Form.CUSTOM) {
      throw Check.bad("form", "one that the library can build (see Matrix.of(Operator))", form);
    }
    return new PlanOptions(
        schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /**
   * Sets the vanishing moments of the wavelet forms.
   *
   * @param waveletOrder 1 to 10; the default is 6
   * @return the changed options
   */
  public PlanOptions withWaveletOrder(int waveletOrder) {
    Check.range("waveletOrder", waveletOrder, 1, 10);
    return new PlanOptions(
        schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /**
   * Chooses the precision in which powers are squared; see {@link
   * io.ssmcascade.operator.Matrix#extendedPowers}.
   *
   * @param extendedPowers true for double-double; by default the planner takes it only where double
   *     would lose digits
   * @return the changed options
   */
  public PlanOptions withExtendedPowers(boolean extendedPowers) {
    return new PlanOptions(
        schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /**
   * Says that streams will get pieces of about this length, so that the planner prices its methods
   * for such pieces. Pieces of any length still work, and on a strict plan they give the same bits.
   *
   * @param pieceLength the samples in a piece, at least 1
   * @return the changed options
   */
  public PlanOptions withPieceLength(int pieceLength) {
    Check.range("pieceLength", pieceLength, 1, Integer.MAX_VALUE);
    return new PlanOptions(
        schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /**
   * Keeps or gives up the three guarantees of a strict plan. Such a plan is causal to the bit,
   * forgets a NaN after {@link Cascade#memory()} samples, and gives the same bits however a signal
   * is cut into pieces or among threads. Without them the planner may choose faster methods. A
   * later input of the same call may then move an output by rounding, and a NaN may stay until the
   * stream is reset. The error bound, states and checkpoints remain, and no latency is added.
   *
   * @param strict whether to keep the guarantees, as {@link #DEFAULT} does
   * @return the changed options
   */
  public PlanOptions withStrict(boolean strict) {
    return new PlanOptions(
        schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /** {@return whether plans keep the guarantees that {@link #withStrict} describes} */
  public boolean isStrict() {
    return strict;
  }

  /** Makes the planner take the solver of this name, whatever it costs, unless it declines. */
  PlanOptions withSolver(String solver) {
    return new PlanOptions(
        schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength, strict, solver);
  }

  /** Returns the hint, or 0. */
  int pieceLength() {
    return pieceLength;
  }

  Request request(Accuracy accuracy) {
    return new Request(
        accuracy.goal(),
        Request.Kind.valueOf(schedule.name()),
        chunkSize > 0 ? OptionalInt.of(chunkSize) : OptionalInt.empty(),
        form,
        waveletOrder,
        extendedPowers,
        schedule == Schedule.SWEEP || schedule == Schedule.PASSES
            ? AnalysisOptions.Order.WHOLE
            : AnalysisOptions.Order.LEAST,
        pieceLength,
        strict,
        solver.isEmpty() ? Platform.property("cascade.solver") : solver);
  }

  @Override
  public String toString() {
    return "schedule "
        + schedule
        + (chunkSize > 0 ? " of " + chunkSize : "")
        + ", form "
        + form
        + ", wavelet order "
        + waveletOrder
        + (extendedPowers ? ", extended powers" : "")
        + (pieceLength > 0 ? ", pieces of " + pieceLength : "")
        + (strict ? "" : ", not strict");
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the nullness annotations.
  public boolean equals(@Nullable Object other) {
    return other instanceof PlanOptions that && contents().equals(that.contents());
  }

  @Override
  public int hashCode() {
    return contents().hashCode();
  }

  private Version3 contents() {
    return new Version3(
        schedule.name(), chunkSize, form.name(), waveletOrder, extendedPowers, pieceLength, strict);
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return contents();
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(PlanOptions.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version3(
      String schedule,
      int chunkSize,
      String form,
      int waveletOrder,
      boolean extendedPowers,
      int pieceLength,
      boolean strict)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      Version2 earlier =
          new Version2(schedule, chunkSize, form, waveletOrder, extendedPowers, pieceLength);
      return ((PlanOptions) earlier.readResolve()).withStrict(strict);
    }
  }

  /** The form that is always strict. Its name and its fields are fixed; see docs/embedding.md. */
  private record Version2(
      String schedule,
      int chunkSize,
      String form,
      int waveletOrder,
      boolean extendedPowers,
      int pieceLength)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      PlanOptions options =
          (PlanOptions)
              new Version1(schedule, chunkSize, form, waveletOrder, extendedPowers).readResolve();
      return Stored.validated(
          PlanOptions.class,
          () -> pieceLength == 0 ? options : options.withPieceLength(pieceLength));
    }
  }

  /**
   * The form without a length of pieces. Its name and its fields are fixed; see docs/embedding.md.
   */
  private record Version1(
      String schedule, int chunkSize, String form, int waveletOrder, boolean extendedPowers)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          PlanOptions.class,
          () -> {
            if (chunkSize != 0 && Schedule.valueOf(schedule) != Schedule.CHUNKS) {
              throw Check.bad("chunkSize", "none for " + schedule, chunkSize);
            }
            return (chunkSize == 0 ? DEFAULT : DEFAULT.withChunkSize(chunkSize))
                .withSchedule(Schedule.valueOf(schedule))
                .withForm(Form.valueOf(form))
                .withWaveletOrder(waveletOrder)
                .withExtendedPowers(extendedPowers);
          });
    }
  }
}
