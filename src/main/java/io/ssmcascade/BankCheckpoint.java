package io.ssmcascade;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Stored;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;

/**
 * The place of a bank's stream in each of its sequences, which can be stored and resumed in another
 * JVM, on any vector width. It holds a {@link Checkpoint} for each channel of each sequence.
 * Immutable.
 */
public final class BankCheckpoint implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private final transient int channels;

  /** By sequence, and then by channel. */
  private final transient Checkpoint[] parts;

  BankCheckpoint(int channels, Checkpoint[] parts) {
    this.channels = channels;
    this.parts = parts;
  }

  /** {@return the number of sequences} */
  public int batch() {
    return parts.length / channels;
  }

  /** {@return the number of channels} */
  public int channels() {
    return channels;
  }

  /**
   * {@return the samples that a sequence had taken}
   *
   * @param sequence from 0 to {@link #batch()} − 1
   */
  public long position(int sequence) {
    Check.range("sequence", sequence, 0, batch() - 1);
    return part(sequence, 0).position();
  }

  Checkpoint part(int sequence, int channel) {
    return parts[sequence * channels + channel];
  }

  @Override
  public String toString() {
    return "checkpoint of " + batch() + " sequence(s) of " + channels + " channel(s)";
  }

  /** {@return the versioned form that is stored} */
  @Serial
  private Object writeReplace() {
    return new Version3(channels, parts.clone());
  }

  /**
   * Refuses a stream that does not hold the versioned form.
   *
   * @param in the stream
   * @throws InvalidObjectException always
   */
  @Serial
  private void readObject(ObjectInputStream in) throws InvalidObjectException {
    throw Stored.bypassed(BankCheckpoint.class);
  }

  /** The serialized form. Its name and its fields are fixed; see docs/embedding.md. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array has one owner.
  private record Version3(int channels, Checkpoint[] parts) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          BankCheckpoint.class,
          () -> {
            Check.range("channels", channels, 1, Limits.CHANNELS);
            Checkpoint[] own = Check.present("parts", parts).clone();
            if (own.length == 0 || own.length % channels != 0) {
              throw Check.bad("parts", "whole sequences of " + channels + " channels", own.length);
            }
            for (int i = 0; i < own.length; i++) {
              long position = Check.present("part", own[i - i % channels]).position();
              Check.range("position", Check.present("part", own[i]).position(), position, position);
            }
            return new BankCheckpoint(channels, own);
          });
    }
  }
}
