package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Trimmed;
import io.ssmcascade.packing.DoubleBand;
import io.ssmcascade.packing.DoublePacked;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A band: by diagonals while it is narrow, and in the dense kernel's panels once it is wide. */
final class DoubleBanded extends DoubleCheckedOperator {
  private static final int NARROW = Tuning.mostDiagonals(DoubleKernels.LANES);

  private final double error;
  private final @Nullable DoubleBand diagonals;
  private final @Nullable DoublePacked panels;

  DoubleBanded(Trimmed trimmed) {
    super(Form.BANDED, trimmed.band());
    BandMatrix band = trimmed.band();
    error = trimmed.error();
    boolean narrow = band.lower() + band.upper() < NARROW && band.rows() == band.columns();
    diagonals = narrow ? new DoubleBand(band) : null;
    panels = narrow ? null : new DoublePacked(band);
  }

  @Override
  void apply(int n, double[] x, int xAt, int ldx, double[] y, int yAt, int ldy) {
    if (diagonals != null) {
      diagonals.multiplyAdd(n, x, xAt, ldx, y, yAt, ldy);
    } else {
      Objects.requireNonNull(panels).multiply(n, x, xAt, ldx, y, yAt, ldy, true);
    }
  }

  @Override
  public long bytes() {
    return diagonals != null ? diagonals.bytes() : Objects.requireNonNull(panels).bytes();
  }

  @Override
  public double error() {
    return error;
  }

  @Override
  public double cost() {
    return diagonals != null ? diagonals.cost() : Objects.requireNonNull(panels).cost();
  }
}
