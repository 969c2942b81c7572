package io.ssmcascade.stream;

/** Whether samples get their outputs. Those of a lead-in do not, and leave y untouched. */
public enum Outputs {
  WANTED,
  SKIPPED
}
