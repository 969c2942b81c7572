package io.ssmcascade.cli.data;

import java.io.IOException;

/** A file cannot be used. The message is one line that names the file and the cause. */
public final class BadFile extends IOException {
  private static final long serialVersionUID = 1;

  public BadFile(Object file, String cause) {
    super(file + ": " + cause);
  }

  /** Words an earlier refusal anew. */
  public BadFile(String message, BadFile earlier) {
    super(message, earlier);
  }
}
