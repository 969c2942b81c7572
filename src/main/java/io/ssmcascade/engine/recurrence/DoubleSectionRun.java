package io.ssmcascade.engine.recurrence;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.stream.DoubleRun;
import io.ssmcascade.stream.Outputs;
import io.ssmcascade.stream.SampleStep;
import org.jspecify.annotations.Nullable;

/** The run of a {@link DoubleSectionEngine}. */
final class DoubleSectionRun extends DoubleRun {
  private final Lanes lanes;
  private final @Nullable SampleStep single;

  private final boolean outlasts;

  DoubleSectionRun(Lanes lanes, boolean outlasts) {
    super(lanes.channels, lanes.channels, lanes.block);
    this.outlasts = outlasts;
    this.lanes = lanes;
    single = lanes.channels == 1 ? ((ChunksInLanes) lanes).signals[0] : null;
  }

  @Override
  public boolean keepsExpired() {
    return outlasts;
  }

  @Override
  protected void clear(long length) {
    lanes.clear();
  }

  @Override
  protected void copy(DoubleRun other) {
    lanes.copyFrom(((DoubleSectionRun) other).lanes);
  }

  @Override
  public BandMatrix state(int channel) {
    return lanes.state(channel);
  }

  @Override
  public @Nullable SampleStep sampleStep() {
    return single;
  }

  @Override
  protected void step(
      double[] u, int uAt, double[] y, int yAt, int n, Outputs wanted, DoubleScratch scratch) {
    lanes.step(position(), u, uAt, y, yAt, n, wanted == Outputs.WANTED);
  }
}
