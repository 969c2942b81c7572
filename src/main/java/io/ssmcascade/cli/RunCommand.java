package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.Schedule;
import io.ssmcascade.cli.file.ModelFile;
import io.ssmcascade.cli.file.OutputFile;
import io.ssmcascade.cli.file.Signal;
import io.ssmcascade.cli.file.Signals;
import io.ssmcascade.model.ComplexModes;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Streams a signal file through a model file. */
@Command(
    name = "run",
    description = "Applies a model to a signal, and writes the output as .npy.",
    sortOptions = false)
final class RunCommand implements Callable<Integer> {
  /** Names on the command line are these in lower case, with hyphens. */
  private enum Method {
    BILINEAR,
    ZOH,
    FOH,
    FORWARD_EULER,
    BACKWARD_EULER,
    GBT,
    SCIPY_BILINEAR,
    SCIPY_GBT
  }

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A, B, C and optionally D and E, in .npz or .mat.")
  private Path modelFile;

  @Parameters(
      index = "1",
      paramLabel = "SIGNAL",
      description = "Shape (L,) or (L, p), in .npy, .npz or .mat.")
  private Path signalFile;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT.npy",
      description = "Gets shape (L,) or (L, q).")
  private Path output;

  @Option(
      names = "--dt",
      paramLabel = "STEP",
      description = "The model is continuous; discretize it with this step.")
  private @Nullable Double step;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "bilinear (the default), zoh, foh, forward-euler, backward-euler, gbt, scipy-bilinear or scipy-gbt.")
  private @Nullable String method;

  @Option(
      names = "--alpha",
      paramLabel = "ALPHA",
      description = "The weight, 0 to 1, of gbt and scipy-gbt.")
  private @Nullable Double alpha;

  @Option(
      names = "--timing",
      paramLabel = "TIMING",
      description =
          "update-first (the paper, S4) or output-first (SciPy, MATLAB). The default is update-first, except for foh and the scipy methods.")
  private @Nullable String timing;

  @Option(
      names = "--tolerance",
      paramLabel = "EPS",
      description = "Relative to the gain. The default is 1e-12, or 1e-6 with --float.")
  private @Nullable Double tolerance;

  @Option(names = "--stages", paramLabel = "S", description = "Keep exactly the lags below 2^S.")
  private @Nullable Integer stages;

  @Option(names = "--float", description = "Compute and write single precision.")
  private boolean single;

  @Option(
      names = "--form",
      paramLabel = "FORM",
      description =
          "auto (the default), dense, banded, diagonal, dplr, plr, wavelet or multiwavelet.")
  private String form = "auto";

  @Option(
      names = "--schedule",
      paramLabel = "NAME",
      description = "auto (the default), passes, sweep or chunks.")
  private String schedule = "auto";

  @Option(
      names = "--modes",
      paramLabel = "OUTPUT",
      description =
          "For a complex diagonal model: conjugate-pairs, y = 2 Re(Cx) + Du, or real-part, y = Re(Cx) + Du.")
  private @Nullable String modes;

  @Option(
      names = "--signal-name",
      paramLabel = "NAME",
      description = "The signal's name in a .mat or .npz. The default is u, or the only array.")
  private @Nullable String signalName;

  @Option(
      names = "--initial-state",
      paramLabel = "FILE",
      description = "A .npy of m values, or a .mat or .npz with x0.")
  private @Nullable Path stateFile;

  @Option(
      names = "--states",
      description = "Write the states, shape (L, m), in place of the outputs.")
  private boolean states;

  @Option(
      names = {"-v", "--verbose"},
      description = "Describe the plan.")
  private boolean verbose;

  @Override
  public Integer call() throws IOException {
    require(tolerance == null || stages == null, "give --tolerance or --stages, not both");
    require(step != null || (method == null && alpha == null), "--method and --alpha need --dt");
    PlanOptions options =
        PlanOptions.DEFAULT
            .withForm(choice("--form", form, EnumSet.complementOf(EnumSet.of(Form.CUSTOM))))
            .withSchedule(choice("--schedule", schedule, EnumSet.allOf(Schedule.class)));
    StateSpace system = system();
    Matrix initial = stateFile == null ? null : Signals.state(stateFile, system.states());
    try (Signal signal = Signals.open(signalFile, signalName, system.inputs());
        OutputFile out =
            OutputFile.create(
                output,
                Stream.of(modelFile, signalFile, stateFile).filter(Objects::nonNull).toList())) {
      Accuracy accuracy =
          (stages != null
                  ? Accuracy.stages(stages)
                  : Accuracy.tolerance(tolerance != null ? tolerance : single ? 1e-6 : 1e-12))
              .withMaxLength(signal.length());
      Job job =
          single
              ? new FloatJob(system, accuracy, options)
              : new DoubleJob(system, accuracy, options);
      if (verbose) {
        spec.commandLine().getOut().println(job.plan().describe());
        spec.commandLine().getOut().flush();
      }
      try (Progress progress = Progress.onTerminal(spec.commandLine().getErr(), signal.length())) {
        job.run(signal, initial, out, progress);
      }
      out.commit();
    }
    return 0;
  }

  private StateSpace system() throws IOException {
    Discretization rule = discretization();
    Timing chosen = timing == null ? null : choice("--timing", timing, EnumSet.allOf(Timing.class));
    ContinuousSystem model =
        ModelFile.read(
            modelFile,
            modes == null
                ? null
                : choice("--modes", modes, EnumSet.allOf(ComplexModes.Output.class)));
    if (states) {
      int m = model.a().rows();
      model = model.withOutput(Matrix.banded(m, m, 0, 0, (i, j) -> 1));
    }
    // An initial state is given in the file's own basis, which must then stay.
    if (form.equalsIgnoreCase("dplr")
        && stateFile == null
        && model.a().lower() + model.a().upper() > 2) {
      model = model.toDiagonalPlusLowRank();
    }
    StateSpace system =
        step == null
            ? StateSpace.of(model.a(), model.b(), model.c(), model.d())
            : model.discretize(rule, step);
    return chosen == null ? system : system.withTiming(chosen);
  }

  private Discretization discretization() {
    Method named =
        method == null ? Method.BILINEAR : choice("--method", method, EnumSet.allOf(Method.class));
    require(
        (alpha != null) == (named == Method.GBT || named == Method.SCIPY_GBT),
        "--alpha goes with --method gbt or scipy-gbt, which need it");
    double weight = alpha == null ? 0 : alpha;
    return switch (named) {
      case BILINEAR -> Discretization.BILINEAR;
      case ZOH -> Discretization.ZOH;
      case FOH -> Discretization.FOH;
      case FORWARD_EULER -> Discretization.FORWARD_EULER;
      case BACKWARD_EULER -> Discretization.BACKWARD_EULER;
      case GBT -> Discretization.generalizedBilinear(weight);
      case SCIPY_BILINEAR -> Discretization.SCIPY_BILINEAR;
      case SCIPY_GBT -> Discretization.scipyGeneralizedBilinear(weight);
    };
  }

  private <E extends Enum<E>> E choice(String option, String given, Set<E> choices) {
    Map<String, E> byName = new LinkedHashMap<>();
    choices.forEach(
        choice -> byName.put(choice.name().toLowerCase(Locale.ROOT).replace('_', '-'), choice));
    E chosen = byName.get(given.toLowerCase(Locale.ROOT));
    if (chosen == null) {
      throw new ParameterException(
          spec.commandLine(),
          option + ": expected one of " + String.join(", ", byName.keySet()) + "; got " + given);
    }
    return chosen;
  }

  private void require(boolean holds, String message) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }
}
