package io.ssmcascade;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Fingerprint;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.realization.Dynamics;
import io.ssmcascade.stream.Snapshot;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A stream's place in its signal, which can be stored and resumed in another JVM, on any vector
 * width. It holds the state in the caller's coordinates, or under {@link Accuracy#stages} one
 * window of inputs. Immutable.
 */
public final class Checkpoint implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  /** Two machines may round the same discretization differently, by up to this share. */
  private static final double SAME = 1e-13;

  /** No release could plan a dense system with more states in a useful time. */
  private static final int MOST_FORMED = 1 << 12;

  private static final double[] NONE = {};

  private final transient Version2 contents;

  /** As {@link Snapshot#unseen}. */
  private final transient double[] unseen;

  private Checkpoint(Version2 contents, double[] unseen) {
    this.contents = contents;
    this.unseen = unseen;
  }

  static Checkpoint of(StateSpace system, Snapshot snapshot) {
    return new Checkpoint(
        new Version2(
            shape(system),
            fingerprint(system),
            snapshot.states().columns(),
            snapshot.position(),
            snapshot.window(),
            values(snapshot.states().high()),
            values(snapshot.states().low()),
            values(snapshot.level()),
            snapshot.history()),
        values(snapshot.unseen()));
  }

  /** {@return the samples that the stream had taken} */
  public long position() {
    return contents.position;
  }

  /** {@return the stream's channels, which is 1 for a plain stream} */
  public int channels() {
    return contents.channels;
  }

  private static double[] values(BandMatrix grid) {
    return (grid.isBanded() ? grid.block(0, 0, grid.rows(), grid.columns()) : grid).data();
  }

  private static String shape(StateSpace system) {
    return system.states()
        + " "
        + system.inputs()
        + " "
        + system.outputs()
        + " "
        + system.timing().name();
  }

  private static double[] fingerprint(StateSpace system) {
    return Stream.of(system.a(), system.b(), system.c(), system.d())
        .flatMapToDouble(matrix -> Arrays.stream(Matrices.fingerprint(matrix)))
        .toArray();
  }

  /**
   * Earlier releases formed some matrices that are now kept as their definitions, so their
   * checkpoints have the fingerprint of the entries.
   */
  private boolean isOf(StateSpace system) {
    double[] own = fingerprint(system);
    if (contents.fingerprint.length < own.length && system.states() <= MOST_FORMED) {
      own =
          Stream.of(system.a(), system.b(), system.c(), system.d())
              .flatMapToDouble(matrix -> Arrays.stream(Fingerprint.of(Dynamics.grid(matrix))))
              .toArray();
    }
    return Fingerprint.agree(contents.fingerprint, own, SAME);
  }

  /** Returns the contents for a stream of a plan, or refuses them. */
  Snapshot snapshotFor(Cascade plan, int channels) {
    return snapshotFor(plan.system(), plan.accuracy(), channels);
  }

  /** As for a plan, which need not have been made. */
  Snapshot snapshotFor(StateSpace system, Accuracy accuracy, int channels) {
    Version2 stored = contents;
    if (!stored.shape.equals(shape(system)) || !isOf(system)) {
      throw Check.bad("checkpoint", "one of this plan's system", "one of another system");
    }
    Check.range("channels of the checkpoint", stored.channels, channels, channels);
    long window = accuracy.window();
    if (stored.window != window) {
      throw Check.bad("checkpoint", describe(window), describe(stored.window));
    }
    Check.range("position of the checkpoint", stored.position, 0, accuracy.goal().maxLength());
    int m = system.states();
    int p = system.inputs() * channels;
    long past = p * Math.min(window, stored.position);
    Check.range("values in the checkpoint", stored.history.length, past, past);
    return new Snapshot(
        stored.position,
        window,
        new DdMatrix(grid(stored.states, m, channels), grid(stored.further, m, channels)),
        grid(unseen, unseen.length == 0 ? 0 : m, 1),
        grid(stored.level, stored.level.length == 0 ? 0 : p, 1),
        stored.history);
  }

  private static String describe(long window) {
    return window == 0
        ? "one of a plan with no exact window"
        : "one of an exact window of " + window + " samples";
  }

  private static BandMatrix grid(double[] values, int rows, int columns) {
    long count = (long) rows * columns;
    Check.range("values in the checkpoint", values.length, count, count);
    return BandMatrix.of(rows, columns, (i, j) -> values[i + j * rows]);
  }

  @Override
  public String toString() {
    return "checkpoint of " + channels() + " channel(s) after " + position() + " samples";
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return unseen.length == 0 ? contents : new Version3(new Checkpoint(contents, NONE), unseen);
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(Checkpoint.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays have one owner.
  private record Version2(
      String shape,
      double[] fingerprint,
      int channels,
      long position,
      long window,
      double[] states,
      double[] further,
      double[] level,
      double[] history)
      implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Checkpoint.class,
          () -> {
            Check.range("channels", channels, 1, Limits.CHANNELS);
            Check.range("position", position, 0, Long.MAX_VALUE);
            if (!Double.isFinite(Norms.max(states) + Norms.max(further) + Norms.max(level))) {
              throw Check.bad("states", "finite numbers", "others");
            }
            return new Checkpoint(
                new Version2(
                    Check.present("shape", shape),
                    fingerprint.clone(),
                    channels,
                    position,
                    window,
                    states.clone(),
                    further.clone(),
                    level.clone(),
                    history.clone()),
                NONE);
          });
    }
  }

  /**
   * The serialized form of a state with a part that no output reads. Its name and its fields are
   * fixed.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array has one owner.
  private record Version3(Checkpoint seen, double[] unseen) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Checkpoint.class,
          () -> {
            Version2 contents = Check.present("seen", seen).contents;
            Check.range("channels", contents.channels, 1, 1);
            Check.range("window", contents.window, 0, 0);
            int m = contents.states.length;
            Check.range("unseen values", Check.present("unseen", unseen).length, m, m);
            return new Checkpoint(contents, unseen.clone());
          });
    }
  }
}
