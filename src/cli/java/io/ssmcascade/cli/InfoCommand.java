package io.ssmcascade.cli;

import io.ssmcascade.VectorPath;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints the version, the vector path and the JVM behind it. */
@Command(name = "info", description = "Says which vector path is active, and why.")
final class InfoCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    Runtime runtime = Runtime.getRuntime();
    out.println("version  " + spec.root().version()[0]);
    out.println("path     " + VectorPath.describe());
    out.println("java     " + Runtime.version() + ", " + System.getProperty("java.vm.name"));
    out.println(
        "machine  "
            + System.getProperty("os.arch")
            + ", "
            + runtime.availableProcessors()
            + " processors, "
            + (runtime.maxMemory() >> 20)
            + " MB of heap");
    out.flush();
  }
}
