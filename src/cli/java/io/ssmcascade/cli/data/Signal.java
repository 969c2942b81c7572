package io.ssmcascade.cli.data;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A signal that is read piece by piece, from its start to its end. */
public interface Signal extends Closeable {
  /** The most columns of any signal, which is also the most channels of a plan. */
  int MOST_COLUMNS = 1 << 16;

  /** A column of times, as its file spelled them. */
  interface Times {
    List<String> names();

    /** Returns the cells of the next sample. */
    List<String> next() throws IOException;

    /** Returns the times of the samples 0, n, 2n and so on. */
    default Times every(int n) {
      Times all = this;
      return new Times() {
        private int skip;

        @Override
        public List<String> names() {
          return all.names();
        }

        @Override
        public List<String> next() throws IOException {
          for (int i = 0; i < skip; i++) {
            all.next();
          }
          skip = n - 1;
          return all.next();
        }
      };
    }
  }

  long length();

  int columns();

  /** Returns {@code count} samples, one after another, in an array that the next call may reuse. */
  double[] read(long from, int count) throws IOException;

  /**
   * Returns whether its values are complex. Each is then read as its real and its imaginary part.
   */
  default boolean isComplex() {
    return false;
  }

  /** Returns the columns' names, or none if the file has none. */
  default List<String> names() {
    return List.of();
  }

  /** Returns how the file was read, for people, if that took a choice. */
  default Optional<String> describe() {
    return Optional.empty();
  }

  /** Returns the seconds between samples, if the file tells them. */
  default OptionalDouble step() {
    return OptionalDouble.empty();
  }

  /** Returns the speakers that the columns are meant for, as a WAV channel mask, or 0. */
  default int speakers() {
    return 0;
  }

  /** Returns the times that stand beside the signal, from the first on. */
  default Optional<Times> times() throws IOException {
    return Optional.empty();
  }
}
