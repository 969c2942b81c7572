package io.ssmcascade.cli.data;

/** Receives what a user should know about a file that is used all the same. */
public interface Notes {
  /** Says that the result may not be what was meant. */
  void warn(String message);

  /** Says what was decided, where there was little doubt. */
  void note(String message);
}
