package io.ssmcascade.cli;

import io.ssmcascade.Padding;
import io.ssmcascade.model.StateSpace;
import java.util.EnumSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which way a signal is filtered, and which outputs are kept. */
final class PassOptions {
  private enum Pad {
    ODD,
    EVEN,
    CONSTANT,
    NONE
  }

  @Option(names = "--reverse", description = "Filter from the last sample to the first.")
  private boolean reverse;

  @Option(
      names = "--zero-phase",
      description = "Filter forwards and then backwards, as SciPy's sosfiltfilt.")
  private boolean zeroPhase;

  @Option(
      names = "--pad",
      paramLabel = "KIND",
      description = "For --zero-phase: odd (the default), even, constant or none.")
  private @Nullable String pad;

  @Option(
      names = "--pad-length",
      paramLabel = "N",
      description = "The samples added at each end. The default is 3 (order + 1).")
  private @Nullable Integer padLength;

  @Option(
      names = "--two-sided",
      description = "Apply poles outside the unit circle backwards in time.")
  private boolean twoSided;

  @Option(
      names = "--decimate",
      paramLabel = "Q",
      description = "Write only the outputs 0, Q, 2Q and so on.")
  private int every = 1;

  /** Checks the options, and returns the direction. */
  Job.Direction direction(Usage usage) {
    usage.require(
        Stream.of(reverse, zeroPhase, twoSided).filter(given -> given).count() <= 1,
        "give at most one of --reverse, --zero-phase and --two-sided");
    usage.require(
        zeroPhase || (pad == null && padLength == null),
        "--pad and --pad-length need --zero-phase");
    usage.require(
        padLength == null || padLength >= 0, "--pad-length: expected at least 0, got " + padLength);
    usage.require(every >= 1, "--decimate: expected at least 1, got " + every);
    kind(usage);
    return reverse
        ? Job.Direction.REVERSE
        : zeroPhase
            ? Job.Direction.ZERO_PHASE
            : twoSided ? Job.Direction.TWO_SIDED : Job.Direction.FORWARDS;
  }

  private Pad kind(Usage usage) {
    return pad == null ? Pad.ODD : usage.choice("--pad", pad, EnumSet.allOf(Pad.class));
  }

  /** Returns how a signal of so many real columns goes through a task's system. */
  Job.Layout layout(Job.Task task, int columns, boolean complex, Usage usage) {
    StateSpace system = task.system();
    if (zeroPhase && !task.takesChannels()) {
      throw new IllegalArgumentException(
          "--zero-phase: expected a system of one input and one output, got " + system);
    }
    int responses = task.systems().size();
    int channels = complex ? columns / 2 : columns;
    if (responses > 1 && responses != channels && (responses != 4 || channels != 2 || zeroPhase)) {
      throw new IllegalArgumentException(
          "the model is read as "
              + responses
              + " impulse responses, but the signal has "
              + channels
              + " channel(s); give one for all, one for each, or four for true stereo"
              + (zeroPhase ? " without --zero-phase" : ""));
    }
    Pad kind = kind(usage);
    int length =
        !zeroPhase || kind == Pad.NONE
            ? 0
            : padLength != null ? padLength : 3 * (system.states() / system.inputs() + 1);
    return new Job.Layout(
        columns / system.inputs(),
        complex && !task.complex(),
        kind == Pad.NONE ? Padding.ODD : Padding.valueOf(kind.name()),
        length,
        every);
  }
}
