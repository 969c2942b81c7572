package io.ssmcascade.cli.data;

import java.io.IOException;
import java.util.List;

/** Writes a signal in some format, piece by piece. */
public interface Sink {
  /**
   * What is to be written.
   *
   * @param names one for each column
   * @param single whether the values are floats
   * @param complex whether each two columns are the parts of one complex value
   */
  record Shape(long length, List<String> names, boolean single, boolean complex) {
    public int columns() {
      return names.size();
    }

    public int valueBytes() {
      return single ? Float.BYTES : Double.BYTES;
    }
  }

  /** Takes the next samples, one after another. */
  void write(double[] values, int count) throws IOException;

  /** Writes whatever is still held back. */
  default void finish() throws IOException {}

  /** Returns a sink that writes to this one and to another, and finishes neither. */
  default Sink and(Sink other) {
    return (values, count) -> {
      write(values, count);
      other.write(values, count);
    };
  }
}
