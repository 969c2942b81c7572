package io.ssmcascade.cli;

import java.io.IOException;

/** A file cannot be used. The message is one line that names the file and the cause. */
final class BadFile extends IOException {
  private static final long serialVersionUID = 1;

  BadFile(Object file, String cause) {
    super(file + ": " + cause);
  }
}
