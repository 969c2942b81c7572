package io.ssmcascade.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit codes: 0 for success, 1 for input that is refused, 2 for bad usage. */
@Command(
    name = "cascade",
    description = "Applies a linear state-space system to a long signal.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {DemoCommand.class, RunCommand.class, InfoCommand.class})
public final class Main {
  /** Reads the version from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"cascade " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }

  private Main() {}

  public static void main(String[] args) {
    // The library's warning about the scalar path then takes one line.
    System.setProperty("java.util.logging.SimpleFormatter.format", "cascade: warning: %5$s%n");
    // System.out would hide a failed write, and text output is UTF-8 in any locale.
    PrintWriter out =
        new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
    System.exit(execute(commandLine().setOut(out), args));
  }

  static CommandLine commandLine() {
    return reporting(new CommandLine(new Main()));
  }

  /** Makes a command report each mistake in one line. */
  static CommandLine reporting(CommandLine root) {
    return root.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (e, args) -> {
              String help = e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
              report(e.getCommandLine(), e.getMessage() + " (see " + help + ")");
              return CommandLine.ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              if (e instanceof IOException
                  || e instanceof IllegalArgumentException
                  || e instanceof ArithmeticException) {
                return report(command, describe(e));
              }
              throw e;
            });
  }

  static int execute(CommandLine command, String... args) {
    try {
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      return report(command, "out of memory; give the JVM more, as with JAVA_OPTS=-Xmx8g");
    }
  }

  private static String describe(Exception e) {
    if (e instanceof NoSuchFileException) {
      return e.getMessage() + ": no such file or folder";
    }
    return e.getMessage() + (e instanceof AccessDeniedException ? ": permission denied" : "");
  }

  private static int report(CommandLine command, String message) {
    say(command.getErr(), message);
    return 1;
  }

  /** Prints one line, whatever a file has put into the message. */
  static void say(PrintWriter err, String message) {
    err.println("cascade: " + message.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " "));
    err.flush();
  }
}
