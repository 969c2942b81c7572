package io.ssmcascade.stream;

/** A recurrence of one input and one output, which works in double for either element type. */
public interface SampleStep {
  /** Takes the sample of this number, and returns its output. */
  double step(long sample, double u);
}
