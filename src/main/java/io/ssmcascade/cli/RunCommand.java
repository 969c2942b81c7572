package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.Schedule;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import io.ssmcascade.cli.file.Output;
import io.ssmcascade.cli.file.Signals;
import io.ssmcascade.cli.file.series.Plot;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.cli.file.series.WavSink;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Form;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Streams a signal file through a model file. */
@Command(
    name = "run",
    description = "Applies a model to a signal, and writes the output.",
    sortOptions = false)
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description =
          "In .npz or .mat: A, B, C and optionally D and E; or sos; or b and a; or z, p and k.")
  private Path modelFile;

  @Parameters(
      index = "1",
      paramLabel = "SIGNAL",
      description = "A row for each sample, in .npy, .npz, .mat, WAV or text; - is standard input.")
  private Path signalFile;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "Ends in .csv, .wav or .mat, or else gets .npy; - is text on standard output.")
  private Path output;

  @Mixin private ModelOptions model = new ModelOptions();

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
      names = "--signal-name",
      paramLabel = "NAME",
      description = "The signal's name in a .mat or .npz. The default is u, or the only array.")
  private @Nullable String signalName;

  @Option(
      names = {"-v", "--verbose"},
      description = "Describe the plan, and how a text signal is read.")
  private boolean verbose;

  @Option(names = "--reverse", description = "Filter from the last sample to the first.")
  private boolean reverse;

  @Option(
      names = "--zero-phase",
      description = "Filter forwards and then backwards, as SciPy's sosfiltfilt.")
  private boolean zeroPhase;

  @Option(
      names = "--two-sided",
      description = "Apply poles outside the unit circle backwards in time.")
  private boolean twoSided;

  @Option(
      names = "--separator",
      paramLabel = "NAME",
      description =
          "Of a text signal: tab, semicolon, bar, comma or space. The default is to detect it.")
  private @Nullable String separator;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "Of a text signal: point or comma. The default is to detect it.")
  private @Nullable String decimal;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "Of a WAV output. The default is the signal's, or that of --dt.")
  private @Nullable Integer rate;

  @Option(
      names = "--wav-encoding",
      paramLabel = "TYPE",
      description = "float (the default), int16, int24 or int32.")
  private String wavEncoding = "float";

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      description = "Also draw the input and the output against time.")
  private @Nullable Path plotFile;

  @Override
  public Integer call() throws IOException {
    Usage usage = new Usage(spec);
    usage.require(tolerance == null || stages == null, "give --tolerance or --stages, not both");
    Form chosenForm = usage.choice("--form", form, EnumSet.complementOf(EnumSet.of(Form.CUSTOM)));
    PlanOptions options =
        PlanOptions.DEFAULT
            .withForm(chosenForm)
            .withSchedule(usage.choice("--schedule", schedule, EnumSet.allOf(Schedule.class)));
    WavSink.Encoding encoding =
        usage.choice("--wav-encoding", wavEncoding, EnumSet.allOf(WavSink.Encoding.class));
    usage.require(
        plotFile == null
            || !plotFile.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize()),
        "--plot and --output must be two files");
    Messages notes = new Messages();
    Job.Task task =
        model.task(modelFile, direction(usage), chosenForm, stages != null, usage, notes);
    StateSpace system = task.system();
    boolean oneByOne = system.inputs() == 1 && system.outputs() == 1;
    List<Path> inputs =
        Stream.concat(Stream.of(modelFile, signalFile), model.stateFile().stream())
            .filter(path -> !Signals.isStandard(path))
            .toList();
    try (Signal signal =
            Signals.open(
                signalFile,
                new Signals.Wanted(signalName, oneByOne, text(usage, system.inputs())),
                notes);
        Output out = new Output(output, inputs, spec.commandLine().getOut());
        OutputFile picture = plotFile == null ? null : OutputFile.create(plotFile, inputs)) {
      OptionalDouble step = step(signal, notes);
      Sink.Shape shape = new Sink.Shape(signal.length(), names(signal, system), single);
      Sink sink =
          out.open(
              shape,
              signal,
              () ->
                  new WavSink.Format(
                      encoding,
                      rate(signal, step),
                      shape.columns() == signal.columns() ? signal.speakers() : 0),
              notes);
      Job job = job(task, signal, options);
      if (verbose) {
        PrintWriter beside =
            Signals.isStandard(output) ? spec.commandLine().getErr() : spec.commandLine().getOut();
        signal.describe().ifPresent(beside::println);
        beside.println(job.describe());
        beside.flush();
      }
      Plot plot =
          picture == null
              ? null
              : new Plot(signal.length(), signal.columns(), shape.columns(), step);
      try (Progress progress = Progress.onTerminal(spec.commandLine().getErr(), signal.length())) {
        job.run(
            signal,
            plot == null ? (values, count) -> {} : plot.input(),
            plot == null ? sink : sink.and(plot.output()),
            progress);
      }
      sink.finish();
      if (plot != null && picture != null) {
        plot.write(picture, notes);
        picture.commit();
      }
      out.commit();
    }
    notes.print(spec.commandLine().getErr());
    return 0;
  }

  private Job.Direction direction(Usage usage) {
    usage.require(
        Stream.of(reverse, zeroPhase, twoSided).filter(given -> given).count() <= 1,
        "give at most one of --reverse, --zero-phase and --two-sided");
    usage.require(
        !twoSided
            || (stages == null
                && form.equalsIgnoreCase("auto")
                && schedule.equalsIgnoreCase("auto")),
        "--two-sided takes a tolerance, and no --stages, --form or --schedule");
    return reverse
        ? Job.Direction.REVERSE
        : zeroPhase
            ? Job.Direction.ZERO_PHASE
            : twoSided ? Job.Direction.TWO_SIDED : Job.Direction.FORWARDS;
  }

  private TextOptions text(Usage usage, int inputs) {
    return new TextOptions(
        usage.mark(
            "--separator", separator, TextOptions.SEPARATOR_NAMES, TextOptions.ALL_SEPARATORS),
        usage.mark("--decimal", decimal, TextOptions.DECIMAL_NAMES, TextOptions.ALL_DECIMALS),
        inputs);
  }

  private Job job(Job.Task task, Signal signal, PlanOptions options) {
    int channels = signal.columns() / task.system().inputs();
    double allowed = tolerance != null ? tolerance : single ? 1e-6 : 1e-12;
    if (twoSided) {
      return single
          ? new FloatJob(task, channels, allowed)
          : new DoubleJob(task, channels, allowed);
    }
    Accuracy accuracy =
        (stages != null ? Accuracy.stages(stages) : Accuracy.tolerance(allowed))
            .withMaxLength(signal.length() + 2L * task.padding());
    return single
        ? new FloatJob(task, channels, accuracy, options)
        : new DoubleJob(task, channels, accuracy, options);
  }

  /** Returns the time between samples, and warns if the file and --dt differ by over 0.1%. */
  private OptionalDouble step(Signal signal, Notes notes) {
    OptionalDouble given = model.step();
    if (given.isPresent()
        && signal.step().isPresent()
        && Math.abs(signal.step().getAsDouble() / given.getAsDouble() - 1) > 1e-3) {
      notes.warn(
          String.format(
              Locale.ROOT,
              "%s: its time step is %.6g s, but --dt is %s, which is used",
              signalFile,
              signal.step().getAsDouble(),
              given.getAsDouble()));
    }
    return given.isPresent() ? given : signal.step();
  }

  private int rate(Signal signal, OptionalDouble step) throws BadFile {
    long hertz =
        rate != null
            ? rate
            : Math.round(1 / signal.step().orElse(step.orElse(Double.POSITIVE_INFINITY)));
    if (hertz < 1 || hertz > Integer.MAX_VALUE) {
      throw new BadFile(output, "a WAV file needs a sample rate of at least 1; give --rate HZ");
    }
    return (int) hertz;
  }

  /** A channel keeps its name. Other columns are y, or y1, y2 and so on; states are x. */
  private List<String> names(Signal signal, StateSpace system) {
    boolean channels = system.inputs() == 1 && system.outputs() == 1;
    int count = channels ? signal.columns() : system.outputs();
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                channels && i < signal.names().size() && !signal.names().get(i).isEmpty()
                    ? signal.names().get(i)
                    : (model.writesStates() ? "x" : "y") + (count == 1 ? "" : i + 1))
        .toList();
  }
}
