package io.ssmcascade.sparse;

import org.jspecify.annotations.Nullable;

/**
 * The orders of elimination for any sum of two square matrices. Each is found when first needed.
 */
public final class Ordering {
  private final Sparse first;
  private final Sparse second;
  private volatile MinimumDegree.@Nullable Order symmetric;
  private volatile MinimumDegree.@Nullable Order ofColumns;

  Ordering(Sparse first, Sparse second) {
    this.first = first;
    this.second = second;
  }

  /** Returns the entries that the factors have if all pivots are on the diagonal. */
  public long entries() {
    return symmetric().entries();
  }

  /** Returns the order for pivots on the diagonal. */
  MinimumDegree.Order symmetric() {
    MinimumDegree.Order known = symmetric;
    if (known == null) {
      known = MinimumDegree.symmetric(pattern());
      symmetric = known;
    }
    return known;
  }

  /** Returns the order for pivots in any rows. */
  MinimumDegree.Order ofColumns() {
    MinimumDegree.Order known = ofColumns;
    if (known == null) {
      known = MinimumDegree.ofColumns(pattern());
      ofColumns = known;
    }
    return known;
  }

  private Sparse pattern() {
    return Sparse.of(
        first.rows(),
        first.rows(),
        sink -> {
          first.forEach((i, j, value) -> sink.put(i, j, 1));
          second.forEach((i, j, value) -> sink.put(i, j, 1));
        });
  }
}
