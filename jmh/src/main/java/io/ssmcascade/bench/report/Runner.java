package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.Worker;
import io.ssmcascade.bench.measure.Fork;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Starts the suite's forks, each with the user's flags. */
record Runner(List<String> flags, int rounds) {
  /** Matches the name of no rival. */
  static final String NO_RIVALS = "";

  Fork fork(List<String> more) {
    return new Fork(Fork.HEAD, Stream.concat(flags.stream(), more.stream()).toList());
  }

  Report.Run run(List<String> more, String contests, String rivals)
      throws IOException, InterruptedException {
    Fork fork = fork(more);
    System.out.println(Fork.MODULE + " " + String.join(" ", fork.flags()));
    return new Report.Run(
        fork.flags(), fork.run(Worker.class, Worker.Result.class, contests, "" + rounds, rivals));
  }

  /** Runs some contests again at each of these widths that is narrower than the first run's. */
  List<Report.Run> withNarrower(Report.Run widest, String contests, String rivals, int... widths)
      throws IOException, InterruptedException {
    List<Report.Run> runs = new ArrayList<>(List.of(widest));
    for (int bits : widths) {
      if (bits < widest.result().bits()) {
        // On an AVX-512 processor, only the flag takes away the upper 16 registers as AVX2 does.
        boolean avx = bits == 256 && System.getProperty("os.arch").matches("amd64|x86_64");
        runs.add(run(List.of(avx ? Fork.AVX2 : "-Dcascade.vectorBits=" + bits), contests, rivals));
      }
    }
    return runs;
  }
}
