package io.ssmcascade.cli.file;

import java.io.Closeable;
import java.io.IOException;

/** A signal that is read piece by piece. */
public interface Signal extends Closeable {
  long length();

  /** Returns {@code count} samples, one after another, in an array that the next call may reuse. */
  double[] read(long from, int count) throws IOException;
}
