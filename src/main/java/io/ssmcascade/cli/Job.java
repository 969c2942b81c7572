package io.ssmcascade.cli;

import io.ssmcascade.Cascade;
import io.ssmcascade.cli.file.OutputFile;
import io.ssmcascade.cli.file.Signal;
import io.ssmcascade.operator.Matrix;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A plan in one element type, and the loop that streams a signal through it. */
interface Job {
  Cascade plan();

  void run(Signal signal, @Nullable Matrix initialState, OutputFile out, Progress progress)
      throws IOException;
}
