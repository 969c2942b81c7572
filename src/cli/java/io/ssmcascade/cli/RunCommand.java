package io.ssmcascade.cli;

import io.ssmcascade.Accuracy;
import io.ssmcascade.PlanOptions;
import io.ssmcascade.Schedule;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import io.ssmcascade.cli.file.Input;
import io.ssmcascade.cli.file.Output;
import io.ssmcascade.cli.file.Signals;
import io.ssmcascade.cli.file.series.Plot;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.cli.file.series.WavSink;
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
          "In .npz or .mat: A, B, C and optionally D and E; or sos; or b, with or without a; or z, p and k. Or sections as text, an impulse response in WAV, .npy or text, or a Matrix Market file for each matrix.")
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

  @Mixin private Strictness strictness = new Strictness();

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

  @Mixin private PassOptions passes = new PassOptions();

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
        strictness
            .options()
            .withForm(chosenForm)
            .withSchedule(usage.choice("--schedule", schedule, EnumSet.allOf(Schedule.class)));
    encoding(usage);
    usage.require(
        plotFile == null
            || !plotFile.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize()),
        "--plot and --output must be two files");
    Messages notes = new Messages();
    try (Progress.Planning planning = new Progress.Planning(spec.commandLine().getErr())) {
      Job.Task task =
          model.task(
              modelFile,
              direction(usage),
              chosenForm,
              stages != null,
              text(usage, 1),
              usage,
              notes);
      try (Input input = new Input(signalFile);
          Signal signal =
              input.open(
                  new Signals.Wanted(signalName, task.takesChannels(), text(usage, task.inputs())),
                  notes)) {
        List<Path> inputs = Stream.concat(task.files().stream(), input.files().stream()).toList();
        run(task, signal, inputs, options, planning, notes);
      }
    }
    notes.print(spec.commandLine().getErr());
    return 0;
  }

  private void run(
      Job.Task task,
      Signal given,
      List<Path> inputs,
      PlanOptions options,
      Progress.Planning planning,
      Notes notes)
      throws IOException {
    Usage usage = new Usage(spec);
    boolean complex = task.complex() || given.isComplex();
    Signal signal = complex ? new Parts(given) : given;
    Job.Layout layout = passes.layout(task, signal.columns(), complex, usage);
    int every = layout.every();
    try (Output out = new Output(output, inputs, spec.commandLine().getOut());
        OutputFile picture = plotFile == null ? null : OutputFile.create(plotFile, inputs)) {
      OptionalDouble step = step(given, notes);
      if (differ(task.step(), given.step())) {
        notes.warn(
            String.format(
                Locale.ROOT,
                "%s: its rate is %.6g Hz, but the signal's is %.6g Hz; neither is resampled",
                modelFile,
                1 / task.step().orElseThrow(),
                1 / given.step().orElseThrow()));
      }
      if (plotFile != null) {
        Output.warnOfName(plotFile, ".png", notes);
      }
      Sink.Shape shape =
          new Sink.Shape(
              (signal.length() + every - 1) / every, names(given, task, complex), single, complex);
      Sink sink =
          out.open(
              shape,
              given.times().map(times -> times.every(every)).orElse(null),
              () ->
                  new WavSink.Format(
                      encoding(usage),
                      rate(given, step, every, notes),
                      shape.columns() == given.columns() ? given.speakers() : 0),
              notes);
      Job job = job(task, layout, signal.length(), options);
      planning.close();
      String description = job.describe();
      description
          .lines()
          .filter(line -> line.startsWith("warning"))
          .distinct()
          .forEach(line -> notes.warn(line.replaceFirst("warning\\W*", "")));
      if (verbose) {
        PrintWriter beside =
            Signals.isStandard(output) ? spec.commandLine().getErr() : spec.commandLine().getOut();
        given.describe().ifPresent(beside::println);
        beside.println(description);
        beside.flush();
      }
      Plot plot =
          picture == null
              ? null
              : new Plot(signal.length(), signal.columns(), shape.columns(), every, step);
      try (Progress progress = Progress.onTerminal(spec.commandLine().getErr(), signal.length());
          WriteBehind behind = new WriteBehind(sink, shape.columns())) {
        job.run(
            signal,
            plot == null ? (values, count) -> {} : plot.input(),
            plot == null ? behind : behind.and(plot.output()),
            progress);
        behind.finish();
      }
      if (plot != null && picture != null) {
        plot.write(picture, notes);
        picture.commit();
      }
      out.commit();
    }
  }

  private WavSink.Encoding encoding(Usage usage) {
    return usage.choice("--wav-encoding", wavEncoding, EnumSet.allOf(WavSink.Encoding.class));
  }

  private Job.Direction direction(Usage usage) {
    Job.Direction direction = passes.direction(usage);
    usage.require(
        direction != Job.Direction.TWO_SIDED
            || (stages == null
                && form.equalsIgnoreCase("auto")
                && schedule.equalsIgnoreCase("auto")),
        "--two-sided takes a tolerance, and no --stages, --form or --schedule");
    return direction;
  }

  private TextOptions text(Usage usage, int inputs) {
    return new TextOptions(
        usage.mark(
            "--separator", separator, TextOptions.SEPARATOR_NAMES, TextOptions.ALL_SEPARATORS),
        usage.mark("--decimal", decimal, TextOptions.DECIMAL_NAMES, TextOptions.ALL_DECIMALS),
        inputs);
  }

  private Job job(Job.Task task, Job.Layout layout, long length, PlanOptions options) {
    double allowed = tolerance != null ? tolerance : single ? 1e-6 : 1e-12;
    if (task.direction() == Job.Direction.TWO_SIDED) {
      return single
          ? FloatJob.twoSided(task, layout, allowed)
          : DoubleJob.twoSided(task, layout, allowed);
    }
    Accuracy accuracy =
        (stages != null ? Accuracy.stages(stages) : Accuracy.tolerance(allowed))
            .withMaxLength(length + 2L * layout.padLength());
    return single
        ? FloatJob.of(task, layout, accuracy, options)
        : DoubleJob.of(task, layout, accuracy, options);
  }

  /** Returns the time between samples, and warns if the file and --dt differ. */
  private OptionalDouble step(Signal signal, Notes notes) {
    OptionalDouble given = model.step();
    if (differ(signal.step(), given)) {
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

  /** Returns whether two steps are both known, and differ by over 0.1%. */
  private static boolean differ(OptionalDouble one, OptionalDouble other) {
    return one.isPresent()
        && other.isPresent()
        && Math.abs(one.getAsDouble() / other.getAsDouble() - 1) > 1e-3;
  }

  private int rate(Signal signal, OptionalDouble step, int every, Notes notes) throws BadFile {
    double exact =
        (double) Math.round(1 / signal.step().orElse(step.orElse(Double.POSITIVE_INFINITY)))
            / every;
    long hertz = rate != null ? rate : Math.round(exact);
    if (rate == null && exact != (double) hertz) {
      notes.warn(output + ": its rate is " + exact + " Hz, but a WAV file can only say " + hertz);
    }
    if (rate != null
        && exact > 0
        && Math.abs((double) rate - exact) > Math.max(0.5, 1e-3 * exact)) {
      notes.warn(
          output
              + ": its samples come at "
              + Math.round(exact)
              + " Hz and are not resampled, so --rate "
              + rate
              + " changes their speed");
    }
    if (hertz < 1 || hertz > Integer.MAX_VALUE) {
      throw new BadFile(output, "a WAV file needs a sample rate of at least 1; give --rate HZ");
    }
    return (int) hertz;
  }

  /** A channel keeps its name. Other columns are y, or y1, y2 and so on; states are x. */
  private List<String> names(Signal signal, Job.Task task, boolean complex) {
    boolean channels = task.takesChannels();
    int count = channels ? signal.columns() : task.system().outputs() / (task.complex() ? 2 : 1);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                channels && i < signal.names().size() && !signal.names().get(i).isEmpty()
                    ? signal.names().get(i)
                    : (model.writesStates() ? "x" : "y") + (count == 1 ? "" : i + 1))
        .flatMap(name -> complex ? Stream.of(name + "_re", name + "_im") : Stream.of(name))
        .toList();
  }
}
