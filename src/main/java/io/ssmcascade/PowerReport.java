package io.ssmcascade;

import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Operator;
import java.util.Locale;

/** How a plan stores one power of Ā. */
public final class PowerReport {
  private final int stage;
  private final Operator operator;
  private final int elementBytes;

  PowerReport(int stage, Operator operator, int elementBytes) {
    this.stage = stage;
    this.operator = operator;
    this.elementBytes = elementBytes;
  }

  /** {@return the n of Ā^(2^n)} */
  public int stage() {
    return stage;
  }

  /** {@return the power's form} */
  public Form form() {
    return operator.form();
  }

  /** {@return the rank of its largest low-rank part, or 0 for a form that has none} */
  public int rank() {
    return operator.rank();
  }

  /** {@return the stored entries, padding included, as a share of m²} */
  public double fill() {
    return bytes() / Math.max(1, (double) elementBytes * operator.rows() * operator.columns());
  }

  /** {@return the size of the stored entries} */
  public long bytes() {
    return operator.bytes();
  }

  @Override
  public String toString() {
    String rank = rank() > 0 ? ", rank " + rank() : "";
    return String.format(
        Locale.ROOT, "A^(2^%d): %s%s, fill %.3g, %d bytes", stage, form(), rank, fill(), bytes());
  }
}
