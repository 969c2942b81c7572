package io.ssmcascade.bench.gate;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What the gate can compare: named jobs, and how to start a fork for them on either side. */
interface Field {
  /** The two builds. */
  enum Build {
    BASE,
    HEAD
  }

  /** Which builds have a job that cannot be compared. */
  enum Presence {
    BASE_ONLY("only the base has it"),
    HEAD_ONLY("only the head has it"),
    NEITHER("neither side can run it");

    final String words;

    Presence(String words) {
      this.words = words;
    }
  }

  /** Returns the chosen jobs that are known to be lacking on a side before any fork starts. */
  default Map<String, Presence> oneSided() {
    return Map.of();
  }

  /** Returns the jobs that were chosen. */
  List<String> names();

  /** Returns these jobs in groups, each of which one fork can time. */
  List<List<String>> groups(List<String> names);

  Side start(Build build, List<String> group) throws IOException;

  /** Returns whether a job works on one thread, so that its fork may be held to one processor. */
  default boolean isSerial(String name) {
    return true;
  }
}
