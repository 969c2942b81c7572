package io.ssmcascade.bench.gate;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.DoubleWorkspace;
import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.contest.Catalog;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Warming;
import io.ssmcascade.bench.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A fork that finds faults which need no clock: the scalar path, and allocation in a warm call. */
public final class NoiseFree {
  private static final String CALLS =
      "(dense/(4|8|16|100)|(column|bands?|unpacked|filter|pieces|channels)/.*|passes/4096|(diagonal|dplr|plr|.*wavelet)/256|job/(paper|states)|fir-fastest/256|tokens-fastest/1|stream/(64|1))/.*";

  /** How long C2 gets to compile a kernel. Only a failure waits this long. */
  private static final long PATIENCE_NANOS = 20_000_000_000L;

  private NoiseFree() {}

  public static void main(String[] args) throws IOException {
    List<String> faults = new ArrayList<>();
    // A host that uses other species spoils the JDK's type profiles, and the kernels must not care.
    DoubleOtherSpecies.run();
    FloatOtherSpecies.run();
    if (VectorPath.isActive()) {
      Catalog.matching(CALLS)
          .forEach((name, contest) -> check(name, contest.get().ours().job(), faults));
      checkWorkspace(faults);
    } else {
      faults.add("- The path is " + VectorPath.describe());
    }
    if (Boolean.parseBoolean(args[1])) {
      check("the boxing kernel", new BoxingKernel(), faults);
    }
    Fork.write(Path.of(args[0]), faults);
  }

  private static void check(String name, Runnable call, List<String> faults) {
    long end = System.nanoTime() + PATIENCE_NANOS;
    long bytes = Warming.allocated(call);
    for (int clean = 0;
        clean < 3 && (bytes == 0 || System.nanoTime() < end);
        clean = bytes == 0 ? clean + 1 : 0) {
      bytes = Warming.allocated(call);
    }
    if (bytes > 0) {
      faults.add("- A warm call of " + name + " allocates " + bytes + " bytes.");
    }
  }

  /** A new workspace that has served the usual length serves ten times that without growing. */
  private static void checkWorkspace(List<String> faults) {
    Workload paper = Workload.paper();
    DoubleCascade plan = DoubleCascade.of(paper.system(), Accuracy.tolerance(paper.tolerance()));
    double[] u = new double[10 * paper.length()];
    double[] y = new double[u.length];
    long bytes = -1;
    for (long end = System.nanoTime() + PATIENCE_NANOS; bytes != 0 && System.nanoTime() < end; ) {
      DoubleWorkspace workspace = plan.newWorkspace();
      plan.apply(u, 0, y, 0, paper.length(), workspace);
      bytes = Warming.allocated(() -> plan.apply(u, 0, y, 0, u.length, workspace));
    }
    if (bytes > 0) {
      faults.add("- A workspace grows by " + bytes + " bytes for ten times the length.");
    }
  }
}
