package io.ssmcascade.bench.measure;

/** A peer cannot run here. The message says how to install it. */
public final class MissingPeer extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MissingPeer(String message) {
    super(message);
  }
}
