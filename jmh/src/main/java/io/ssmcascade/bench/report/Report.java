package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.Worker;
import io.ssmcascade.bench.measure.Reading;
import java.util.List;

/** All that one run of the suite found. The first run has default flags, and the rivals. */
record Report(String cpu, String jdk, List<Run> runs) {
  /** One fork. */
  record Run(List<String> flags, Worker.Result result) {
    String label() {
      return flags.stream()
          .filter(flag -> flag.startsWith("-XX"))
          .findFirst()
          .orElse(result.bits() == 0 ? "scalar" : result.bits() + " bits");
    }

    List<Reading> readings(String pattern) {
      return result.readings().stream()
          .filter(reading -> reading.contest().matches(pattern))
          .toList();
    }
  }

  Run main() {
    return runs.get(0);
  }
}
