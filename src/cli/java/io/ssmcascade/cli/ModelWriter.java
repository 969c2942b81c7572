package io.ssmcascade.cli;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Writes a model file's discrete system as plain numbers, which the performance gate can give to
 * any release. After the timing's name, each of Ā, B̄, C and D has its rows, columns and two
 * bandwidths, and then its band by columns. The file lasts for one run of the gate.
 */
@Command(name = "--model")
public final class ModelWriter implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(index = "0")
  private Path output;

  @Parameters(index = "1")
  private Path model;

  @Mixin private final ModelOptions options = new ModelOptions();

  private ModelWriter() {}

  public static void main(String[] args) {
    System.exit(Main.execute(Main.reporting(new CommandLine(new ModelWriter())), args));
  }

  @Override
  public Integer call() throws IOException {
    Messages messages = new Messages();
    List<StateSpace> systems =
        options
            .task(
                model,
                Job.Direction.FORWARDS,
                Form.AUTO,
                false,
                new TextOptions(TextOptions.ALL_SEPARATORS, TextOptions.ALL_DECIMALS, 1),
                new Usage(spec),
                messages)
            .systems();
    if (systems.size() > 1) {
      throw new BadFile(model, "expected one system, got " + systems.size() + " impulse responses");
    }
    StateSpace system = systems.get(0);
    try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(output)))) {
      out.writeUTF(system.timing().name());
      for (Matrix matrix : List.of(system.a(), system.b(), system.c(), system.d())) {
        for (int size :
            new int[] {matrix.rows(), matrix.columns(), matrix.lower(), matrix.upper()}) {
          out.writeInt(size);
        }
        for (int j = 0; j < matrix.columns(); j++) {
          for (int i = Math.max(0, j - matrix.upper());
              i < Math.min(matrix.rows(), j + matrix.lower() + 1);
              i++) {
            out.writeDouble(matrix.get(i, j));
          }
        }
      }
    }
    messages.print(spec.commandLine().getErr());
    return 0;
  }
}
