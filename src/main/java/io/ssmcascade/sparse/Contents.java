package io.ssmcascade.sparse;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Fingerprint;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.numerics.Shapes;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a matrix: a grid, or what one is formed from when it is first needed. Immutable.
 */
public final class Contents {
  /** Two bits. What squarings lose compounds, roughly as the cube of this. */
  private static final double HARMLESS_CANCELLATION = 4;

  public final int rows;
  public final int columns;

  /** What the entries lack in double, for a matrix that the library has worked out more finely. */
  public final @Nullable BandMatrix low;

  public final @Nullable Deferred deferred;
  private volatile @Nullable BandMatrix grid;

  public Contents(BandMatrix grid, @Nullable BandMatrix low) {
    this.grid = grid;
    this.low = low;
    rows = grid.rows();
    columns = grid.columns();
    deferred = null;
  }

  public Contents(Deferred deferred) {
    this.deferred = deferred;
    rows = deferred.rows();
    columns = deferred.columns();
    low = null;
  }

  /** Returns entries within their least bandwidths, or refuses them if they are not finite. */
  public static Contents checked(BandMatrix grid, @Nullable BandMatrix low) {
    BandMatrix tight = Shapes.finite(grid).tight();
    return new Contents(tight, low == null ? null : low.band(tight.lower(), tight.upper()));
  }

  public BandMatrix grid() {
    BandMatrix known = grid;
    if (known == null) {
      known = Objects.requireNonNull(deferred).grid();
      grid = known;
    }
    return known;
  }

  /** Returns whether the entries have digits beyond double. */
  public boolean isExtended() {
    return low != null || deferred instanceof Composite;
  }

  public DdMatrix extended() {
    if (deferred instanceof Composite composite) {
      return composite.entries();
    }
    return low == null ? DdMatrix.of(grid()) : new DdMatrix(grid(), low);
  }

  /** Returns the entries that are not zero, rounded to double. */
  public Sparse sparse() {
    return deferred instanceof Sparse sparse ? sparse : Sparse.of(grid());
  }

  /** Returns the entries of a square matrix if {@link Sparse#isLargeAndThin}, or else null. */
  public @Nullable Sparse thin() {
    if (deferred != null) {
      return deferred instanceof Sparse sparse && sparse.isLargeAndThin() ? sparse : null;
    }
    if (rows <= Sparse.FEW_STATES
        || isExtended()
        || Arrays.stream(grid().data()).filter(value -> value != 0).count()
            > (long) rows * rows / 32) {
      return null;
    }
    Sparse sparse = sparse();
    return sparse.isLargeAndThin() ? sparse : null;
  }

  /** Returns the {@link Fingerprint} of the entries, or of what defines them. */
  public double[] fingerprint() {
    return deferred == null ? Fingerprint.of(grid()) : deferred.fingerprint();
  }

  public int lower() {
    return deferred instanceof Sparse sparse ? sparse.lower() : grid().lower();
  }

  public int upper() {
    return deferred instanceof Sparse sparse ? sparse.upper() : grid().upper();
  }

  public double get(int row, int column) {
    return deferred instanceof Sparse sparse ? sparse.get(row, column) : grid().get(row, column);
  }

  public Contents transpose() {
    return deferred instanceof Sparse sparse
        ? new Contents(sparse.transpose())
        : new Contents(grid().transpose(), isExtended() ? extended().low().transpose() : null);
  }

  /**
   * Returns the entries that a comparison goes by, or these contents if it goes by a definition.
   */
  private Contents compared() {
    return deferred instanceof Composite composite && composite.isComparedByEntries()
        ? new Contents(composite.grid(), composite.entries().low())
        : this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Contents that
        && rows == that.rows
        && columns == that.columns
        && ((deferred != null && deferred.equals(that.deferred))
            || compared().hasEntriesOf(that.compared()));
  }

  private boolean hasEntriesOf(Contents that) {
    if (deferred == null && that.deferred == null) {
      return grid().hasEntriesOf(that.grid())
          && extended().low().hasEntriesOf(that.extended().low());
    }
    if (deferred == null) {
      return that.hasEntriesOf(this);
    }
    return deferred instanceof Sparse
        && that.deferred == null
        && (that.low == null || Norms.max(that.low) == 0)
        && deferred.equals(Sparse.of(that.grid()));
  }

  @Override
  public int hashCode() {
    if (deferred instanceof Implicit implicit) {
      return 31 * implicit.pencil().hashCode() + implicit.input().hashCode();
    }
    Deferred definition = compared().deferred;
    return definition == null ? grid().hashOfEntries() : definition.hashCode();
  }

  @Override
  public String toString() {
    String shape = rows + " x " + columns + " matrix, ";
    if (deferred instanceof Composite) {
      return shape + "defined by joined systems";
    }
    return shape
        + (deferred instanceof Implicit
            ? "defined by sparse ones"
            : "bandwidths " + lower() + " and " + upper());
  }

  /**
   * Returns the chain of this square matrix's powers, in double-double if that is asked for or if
   * its first squarings cancel.
   */
  public PowerChain chain(int stages, boolean extended) {
    PowerChain plain = new PowerChain(Shapes.square("matrix", grid()));
    return extended || plain.cancellation(stages - 1) > HARMLESS_CANCELLATION
        ? new PowerChain(DdMatrix.of(grid()))
        : plain;
  }
}
