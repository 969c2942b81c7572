package io.ssmcascade;

/** The order of a plan's arithmetic. Later releases may add schedules. */
public enum Schedule {
  /** Asks for the cheapest schedule. No plan reports it. */
  AUTO,
  /** The paper's section 3: one product for each stage and sample. */
  PASSES,
  /** Up and down a tree: two products for each sample, or five for an exact window. */
  SWEEP,
  /** States only once in a chunk of samples; the rest is products with thin matrices. */
  CHUNKS
}
