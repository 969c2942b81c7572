package io.ssmcascade.cli;

import io.ssmcascade.Padding;
import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.data.Sink;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A plan in one element type, and the loop that takes a signal through it. */
interface Job {
  /** Which way a signal is filtered. All but the first hold it in memory. */
  enum Direction {
    FORWARDS,
    REVERSE,
    ZERO_PHASE,
    TWO_SIDED
  }

  /**
   * What is to be done.
   *
   * @param systems one, or an impulse response for each channel or each pair of two
   * @param initialState a column, or null for rest
   * @param ramp for input that is linear between samples, what the plan's state lacks of the first
   * @param steady whether it starts as if the first sample had always been there
   * @param complex whether the system's ports are the parts of complex values
   * @param files those that the model and its initial state were read from
   * @param step the seconds between the taps of an impulse response, if its file tells them
   */
  record Task(
      List<StateSpace> systems,
      Direction direction,
      @Nullable Matrix initialState,
      @Nullable Matrix ramp,
      boolean steady,
      boolean complex,
      List<Path> files,
      OptionalDouble step) {
    /** Returns the first system. Any others have its shape. */
    StateSpace system() {
      return systems.get(0);
    }

    /** Returns the inputs as the user counts them. */
    int inputs() {
      return system().inputs() / (complex ? 2 : 1);
    }

    /** Returns whether each column of a signal is a channel of its own. */
    boolean takesChannels() {
      return inputs() == 1 && system().outputs() == system().inputs();
    }
  }

  /**
   * How a signal goes through the task's system.
   *
   * @param channels how many times the system runs side by side
   * @param parts whether those channels are the parts of complex values, through a real system
   * @param padding for zero phase, with its length at each end
   * @param every the outputs of every so many samples are kept
   */
  record Layout(int channels, boolean parts, Padding padding, int padLength, int every) {
    /** Returns where one of a channel's values lies in a sample, if it has this many. */
    int place(int channel, int value, int width) {
      return parts ? value * channels + channel : channel * width + value;
    }
  }

  String describe();

  /** Writes the signal's own values to {@code seen}, and the outputs to {@code out}. */
  void run(Signal signal, Sink seen, Sink out, Progress progress) throws IOException;
}
