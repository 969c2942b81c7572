package io.ssmcascade.bench.report;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import io.ssmcascade.bench.contest.Worker;
import io.ssmcascade.bench.measure.Reading;
import io.ssmcascade.bench.measure.Resources;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** All that one run of the suite found. The first run has the widest vectors. */
record Report(String version, String cpu, String jdk, List<Run> runs) {
  /** One fork. */
  record Run(List<String> flags, Worker.Result result) {
    String label() {
      return result.bits() == 0 ? "scalar" : result.bits() + " bits";
    }

    List<Reading> readings(String pattern) {
      return result.readings().stream()
          .filter(reading -> reading.contest().matches(pattern))
          .toList();
    }

    Optional<Reading> reading(String contest) {
      return readings(Pattern.quote(contest)).stream().findFirst();
    }
  }

  /** Returns the report of some runs on this machine. */
  static Report of(List<Run> runs) throws IOException {
    return new Report(
        Resources.VERSION,
        Processor.describe(),
        System.getProperty("java.vm.name") + " " + Runtime.version(),
        runs);
  }

  /** Reads a report.json, or the one in a folder. */
  static Report read(Path given) throws IOException {
    Path file = Files.isDirectory(given) ? given.resolve("report.json") : given;
    if (!Files.isRegularFile(file)) {
      throw new IllegalArgumentException(file + ": no such file");
    }
    String refusal = file + ": expected a report.json of bin/bench";
    try {
      Report report = new Gson().fromJson(Files.readString(file), Report.class);
      if (report == null
          || report.runs == null
          || !report.runs.stream().allMatch(Report::isWhole)) {
        throw new IllegalArgumentException(refusal);
      }
      // The reports of 0.1.0 have no version.
      return new Report(
          Objects.requireNonNullElse(report.version, "0.1.0"), report.cpu, report.jdk, report.runs);
    } catch (JsonParseException | CharacterCodingException e) {
      throw new IllegalArgumentException(refusal, e);
    }
  }

  private static boolean isWhole(@Nullable Run run) {
    return run != null
        && run.result != null
        && run.result.readings() != null
        && run.result.readings().stream()
            .allMatch(
                reading -> reading != null && reading.contest() != null && reading.nanos() > 0);
  }

  Run main() {
    return runs.get(0);
  }

  /** Returns what was timed, and where. */
  String setting() {
    return "Cascade " + version + " on " + cpu + ", with " + jdk;
  }
}
