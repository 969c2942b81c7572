package io.ssmcascade.operator;

import io.ssmcascade.kernel.DoubleScratch;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import java.util.List;

/**
 * The powers Ā^(2^n), and the cascade of the paper's section 3 on a column-major m × L block V:
 * pass n is V[:, l] += Ā^(2^n)·V[:, l − 2^n]. Immutable, and free of allocation once warm.
 */
public final class DoublePowers {
  private final List<DoubleOperator> powers;

  private DoublePowers(List<DoubleOperator> powers) {
    this.powers = powers;
  }

  /**
   * Squares a matrix as {@link Matrix#powers(int)} does, and packs each power without loss.
   *
   * <p>The passes work in the matrix's own basis. Where its powers rise by a factor K before they
   * decay, as in a companion form, they lose K² or more to rounding: use a plan for such a system.
   *
   * @param matrix Ā, square
   * @param stages the number of powers, 1 to 40
   * @return the powers
   * @throws IllegalArgumentException if a power overflows the element type
   */
  public static DoublePowers of(Matrix matrix, int stages) {
    Check.range("stages", stages, 1, Limits.STAGES);
    return of(
        Check.present("matrix", matrix).powers(stages).stream().map(DoubleOperator::of).toList());
  }

  /**
   * Takes powers in any form, such as compressed ones made from {@link Matrix#powers(int)}.
   *
   * @param powers 1 to 40 square operators of one size, of which number n applies Ā^(2^n)
   * @return the powers
   */
  public static DoublePowers of(List<? extends DoubleOperator> powers) {
    Check.range("size of powers", Check.present("powers", powers).size(), 1, Limits.STAGES);
    int m = Check.present("power 0", powers.get(0)).rows();
    for (int n = 0; n < powers.size(); n++) {
      Check.range("rows of power " + n, Check.present("power " + n, powers.get(n)).rows(), m, m);
      Check.range("columns of power " + n, powers.get(n).columns(), m, m);
    }
    return new DoublePowers(List.copyOf(powers));
  }

  /** {@return the number of powers} */
  public int stages() {
    return powers.size();
  }

  /**
   * {@return the operator of Ā^(2^stage)}
   *
   * @param stage from 0, and below {@link #stages()}
   */
  public DoubleOperator get(int stage) {
    Check.range("stage", stage, 0, stages() - 1);
    return powers.get(stage);
  }

  /**
   * Runs one pass in place, at the cost of one product for each column.
   *
   * @param stage n, from 0, and below {@link #stages()}
   * @param v holds V
   * @param offset the index of V's first entry
   * @param ldv the distance between V's columns
   * @param length L, the number of columns
   */
  public void pass(int stage, double[] v, int offset, int ldv, int length) {
    Check.range("stage", stage, 0, stages() - 1);
    run(stage, stage + 1, v, offset, ldv, length);
  }

  /**
   * Runs all passes in place. Column l becomes the sum of Ā^k·V[:, l − k] over k below 2^stages.
   *
   * @param v holds V
   * @param offset the index of V's first entry
   * @param ldv the distance between V's columns
   * @param length L, the number of columns
   */
  public void passes(double[] v, int offset, int ldv, int length) {
    run(0, stages(), v, offset, ldv, length);
  }

  /**
   * Runs the passes [first, end) on strips of columns, from right to left, so that a pass reads
   * only columns that it has not changed. Each pass follows the one before it as closely as its
   * shift allows, while those columns are in cache.
   */
  private void run(int first, int end, double[] v, int offset, int ldv, int length) {
    int m = powers.get(0).rows();
    Check.range("length", length, 0, Integer.MAX_VALUE);
    Check.block("v", Check.present("v", v).length, offset, m, length, ldv);
    if (m == 0) {
      return;
    }
    int strip = Math.min(length, Tuning.passColumns((long) ldv * Double.BYTES));
    DoubleScratch scratch = DoubleScratch.get();
    double[] copy = scratch.take(m * strip);
    try {
      for (long front = (long) length - strip; front + strip > -length; front -= strip) {
        long from = front;
        for (int n = first; n < end && 1L << n < length; n++) {
          if (n > first) {
            from += 1L << n;
          }
          long start = Math.max(from, 1L << n);
          long count = Math.min(from + strip, length) - start;
          if (count > 0) {
            update(n, v, offset + (int) start * ldv, ldv, (int) count, copy);
          }
        }
      }
    } finally {
      scratch.release();
    }
  }

  /** V[:, l] += Ā^(2^n)·V[:, l − 2^n], for the columns from {@code v[at]} on. */
  private void update(int n, double[] v, int at, int ldv, int count, double[] copy) {
    DoubleOperator power = powers.get(n);
    int m = power.rows();
    int source = at - (1 << n) * ldv;
    if (count <= 1 << n) {
      // The columns that are read and those that are written lie apart.
      power.multiplyAdd(v, source, ldv, v, at, ldv, count);
    } else if (ldv == m) {
      // One copy is cheap, and keeps the fastest tiles, which only walk contiguous blocks forwards.
      System.arraycopy(v, source, copy, 0, count * m);
      power.multiplyAdd(copy, 0, m, v, at, ldv, count);
    } else if (power instanceof DoubleCheckedOperator own && own.runsInPlace()) {
      int last = (count - 1) * ldv;
      own.apply(count, v, source + last, -ldv, v, at + last, -ldv);
    } else {
      for (int j = 0; j < count; j++) {
        System.arraycopy(v, source + j * ldv, copy, j * m, m);
      }
      power.multiplyAdd(copy, 0, m, v, at, ldv, count);
    }
  }
}
