package io.ssmcascade.cli.file;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.StateSpace;
import java.nio.file.Path;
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
