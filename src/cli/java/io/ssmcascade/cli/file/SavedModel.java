package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.StateSpace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** What a model file holds. Only the command line says whether it is discrete or continuous. */
public sealed interface SavedModel {
  ContinuousSystem continuous() throws BadFile;

  StateSpace discrete() throws BadFile;

  States states();

  /** What the values are. */
  enum States {
    REAL,
    /** The states are complex modes, and the signals are real. */
    MODES,
    /** States and signals are complex, each as two values. */
    COMPLEX
  }

  /** A, B, C and D. */
  record Matrices(ContinuousSystem continuous, States states) implements SavedModel {
    @Override
    public StateSpace discrete() {
      return StateSpace.of(continuous.a(), continuous.b(), continuous.c(), continuous.d());
    }
  }

  /**
   * Impulse responses, which the signal's channels share out.
   *
   * @param step the seconds between taps, if the file tells them
   */
  record Responses(Path file, List<double[]> taps, OptionalDouble step) implements SavedModel {
    @Override
    public ContinuousSystem continuous() throws BadFile {
      throw new BadFile(file, "an impulse response is digital; leave out --dt");
    }

    /** Returns the first. */
    @Override
    public StateSpace discrete() throws BadFile {
      return filter(taps.get(0));
    }

    /** Returns a filter for each. */
    public List<StateSpace> all() throws BadFile {
      List<StateSpace> filters = new ArrayList<>();
      for (double[] response : taps) {
        filters.add(filter(response));
      }
      return filters;
    }

    private StateSpace filter(double[] response) throws BadFile {
      return FilterFile.ofPolynomials(file, response, new double[] {1}).discrete();
    }

    @Override
    public States states() {
      return States.REAL;
    }
  }

  /** Sections, b and a, or zeros and poles, which mean one thing in z and another in s. */
  record Filter(Path file, States states, Supplier<StateSpace> inZ, Supplier<ContinuousSystem> inS)
      implements SavedModel {
    @Override
    public ContinuousSystem continuous() throws BadFile {
      return built(inS);
    }

    @Override
    public StateSpace discrete() throws BadFile {
      return built(inZ);
    }

    private <T> T built(Supplier<T> system) throws BadFile {
      try {
        return system.get();
      } catch (IllegalArgumentException e) {
        throw new BadFile(file, String.valueOf(e.getMessage()));
      }
    }
  }
}
