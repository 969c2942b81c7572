package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.file.ModelFile;
import io.ssmcascade.cli.file.SavedModel;
import io.ssmcascade.cli.file.Signals;
import io.ssmcascade.cli.file.series.TextOptions;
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
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a model file means, and where its signal starts. */
final class ModelOptions {
  /** Names on the command line are these in lower case, with hyphens. */
  private enum Method {
    BILINEAR,
    ZOH,
    FOH,
    LINEAR,
    FORWARD_EULER,
    BACKWARD_EULER,
    GBT,
    SCIPY_BILINEAR,
    SCIPY_GBT
  }

  @Option(
      names = "--dt",
      paramLabel = "STEP",
      description = "The model is continuous; discretize it with this step.")
  private @Nullable Double step;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "bilinear (the default), zoh, foh, linear, forward-euler, backward-euler, gbt, scipy-bilinear or scipy-gbt.")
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
          "update-first (the paper, S4) or output-first (SciPy, MATLAB). The default is update-first, except for foh, linear, the scipy methods and filters.")
  private @Nullable String timing;

  @Option(
      names = "--modes",
      paramLabel = "OUTPUT",
      description =
          "For a complex diagonal model: conjugate-pairs, y = 2 Re(Cx) + Du, or real-part, y = Re(Cx) + Du.")
  private @Nullable String modes;

  @Option(
      names = "--initial-state",
      paramLabel = "FILE",
      description =
          "A .npy of m values, or of a complex value for each mode, or a .mat or .npz with x0.")
  private @Nullable Path stateFile;

  @Option(
      names = "--states",
      description = "Write the states, shape (L, m), in place of the outputs.")
  private boolean states;

  @Option(
      names = "--steady-start",
      description = "Start as if the first sample had always been there.")
  private boolean steady;

  @Option(
      names = "--ignore",
      paramLabel = "NAME",
      description =
          "An array in MODEL, or a file beside it, that is no part of the model. May be repeated.")
  private Set<String> ignored = new HashSet<>();

  /** Filters up to this order are checked for poles outside the circle, which takes no time. */
  private static final int CHECKED_ORDER = 64;

  OptionalDouble step() {
    return step == null ? OptionalDouble.empty() : OptionalDouble.of(step);
  }

  boolean writesStates() {
    return states;
  }

  /**
   * Reads the model.
   *
   * @param mayGrow whether the accuracy that was asked for suits an unstable filter
   */
  Job.Task task(
      Path file,
      Job.Direction direction,
      Form form,
      boolean mayGrow,
      TextOptions text,
      Usage usage,
      Notes notes)
      throws IOException {
    usage.require(
        step != null || (method == null && alpha == null), "--method and --alpha need --dt");
    boolean oneWay = direction == Job.Direction.FORWARDS || direction == Job.Direction.REVERSE;
    usage.require(
        stateFile == null || (oneWay && !steady),
        "--initial-state does not go with --steady-start, --zero-phase or --two-sided");
    usage.require(
        !steady || direction != Job.Direction.TWO_SIDED,
        "--steady-start does not go with --two-sided");
    Discretization rule = discretization(usage);
    Timing chosen =
        timing == null ? null : usage.choice("--timing", timing, EnumSet.allOf(Timing.class));
    ComplexModes.Output output =
        modes == null
            ? null
            : usage.choice("--modes", modes, EnumSet.allOf(ComplexModes.Output.class));
    ModelFile reader = new ModelFile(file, output, ignored, step != null, notes);
    SavedModel saved = reader.read(text);
    boolean linear = "linear".equalsIgnoreCase(method);
    boolean digital = step == null && !(saved instanceof SavedModel.Matrices);
    usage.require(
        chosen != Timing.UPDATE_FIRST || !(linear || digital),
        "a digital filter and --method linear have their own timing; leave out --timing");

    StateSpace system;
    Matrix ramp = null;
    if (digital) {
      system = saved.discrete();
      system = states ? system.withOutput(identity(system.states())) : system;
      if (!mayGrow && direction != Job.Direction.TWO_SIDED) {
        requireNoGrowth(file, system);
      }
    } else {
      ContinuousSystem model = adapted(saved.continuous(), form);
      system =
          step == null
              ? new SavedModel.Matrices(model, saved.states()).discrete()
              : model.discretize(rule, step);
      system = chosen == null ? system : system.withTiming(chosen);
      ramp = linear && step != null ? model.rampResponse(step) : null;
    }
    boolean modal = saved.states() != SavedModel.States.REAL;
    List<StateSpace> systems = List.of(system);
    if (saved instanceof SavedModel.Responses responses && responses.taps().size() > 1) {
      usage.require(
          !states && stateFile == null, "--states and --initial-state need a single filter");
      systems = responses.all();
    }
    return new Job.Task(
        systems,
        direction,
        stateFile == null ? null : Signals.state(stateFile, system.states(), modal),
        ramp,
        steady && oneWay,
        saved.states() == SavedModel.States.COMPLEX,
        Stream.concat(reader.files().stream(), Stream.ofNullable(stateFile)).toList(),
        saved instanceof SavedModel.Responses responses
            ? responses.step()
            : OptionalDouble.empty());
  }

  private ContinuousSystem adapted(ContinuousSystem given, Form form) {
    ContinuousSystem model = states ? given.withOutput(identity(given.states())) : given;
    // An initial state is given in the file's own basis, which must then stay.
    boolean rotate =
        form == Form.DPLR && stateFile == null && model.a().lower() + model.a().upper() > 2;
    return rotate ? model.toDiagonalPlusLowRank() : model;
  }

  private static Matrix identity(int m) {
    return Matrix.banded(m, m, 0, 0, (i, j) -> 1);
  }

  /** A sum or an oscillator is a filter too; only one whose powers overflow has a pole outside. */
  private static void requireNoGrowth(Path file, StateSpace filter) throws BadFile {
    if (filter.states() <= CHECKED_ORDER
        && !plans(filter, Accuracy.tolerance(0.5))
        && !plans(filter, Accuracy.exactFor(1L << 32))) {
      throw new BadFile(
          file,
          "the filter is unstable: it has a pole outside the unit circle. If it was meant to be stable, rounding b and a has"
              + " moved its poles, so pass second-order sections (sos). Otherwise give --two-sided or --stages");
    }
  }

  private static boolean plans(StateSpace system, Accuracy accuracy) {
    try {
      DoubleCascade.of(system, accuracy);
      return true;
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  private Discretization discretization(Usage usage) {
    Method named =
        method == null
            ? Method.BILINEAR
            : usage.choice("--method", method, EnumSet.allOf(Method.class));
    usage.require(
        (alpha != null) == (named == Method.GBT || named == Method.SCIPY_GBT),
        "--alpha goes with --method gbt or scipy-gbt, which need it");
    double weight = alpha == null ? 0 : alpha;
    return switch (named) {
      case BILINEAR -> Discretization.BILINEAR;
      case ZOH -> Discretization.ZOH;
      case FOH, LINEAR -> Discretization.FOH;
      case FORWARD_EULER -> Discretization.FORWARD_EULER;
      case BACKWARD_EULER -> Discretization.BACKWARD_EULER;
      case GBT -> Discretization.generalizedBilinear(weight);
      case SCIPY_BILINEAR -> Discretization.SCIPY_BILINEAR;
      case SCIPY_GBT -> Discretization.scipyGeneralizedBilinear(weight);
    };
  }
}
