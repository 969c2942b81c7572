package io.ssmcascade.join;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Deferred;
import io.ssmcascade.sparse.Sparse;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Discrete systems in series or in parallel, whose states follow each other in the parts' order.
 * The matrices of the whole are formed only if somebody reads them. Immutable.
 */
public final class Join {
  /** How the parts are connected. */
  public enum Kind {
    SERIES,
    PARALLEL
  }

  /** Up to this many states, a filter runs as fast from its matrices as from its polynomials. */
  private static final int SHORT_FILTER = 40;

  /** Bands with up to this many diagonals beside the main one lose nothing side by side. */
  private static final int NARROW = 32;

  /** The heap that forming the entries takes, in dense matrices of doubles. */
  private static final int COPIES = 8;

  private final Kind kind;
  private final List<Part> parts;
  private final int states;
  private volatile @Nullable Part formed;

  /**
   * All four matrices are stored through this one object, so that a stream holds the parts once.
   */
  private volatile @Nullable JoinVersion3 stored;

  /** Takes at least two parts, or refuses them if their ports do not fit. */
  Join(Kind kind, List<Part> parts) {
    this.kind = kind;
    this.parts = List.copyOf(parts);
    Check.range("parts", parts.size(), 2, Integer.MAX_VALUE);
    for (int i = 1; i < parts.size(); i++) {
      Part before = parts.get(i - 1);
      Part part = parts.get(i);
      if (kind == Kind.SERIES) {
        Check.range("inputs of the next system", part.inputs(), before.outputs(), before.outputs());
      } else {
        Check.range("inputs of the other system", part.inputs(), before.inputs(), before.inputs());
        Check.range(
            "outputs of the other system", part.outputs(), before.outputs(), before.outputs());
      }
    }
    long total = parts.stream().mapToLong(Part::states).sum();
    Check.range("states of the joined systems", total, 0, Limits.DIMENSION);
    states = (int) total;
  }

  /** Returns two systems as one, which keeps them as its parts if its matrices would hide them. */
  public static Part of(Kind kind, Part first, Part second) {
    List<Part> parts = new ArrayList<>();
    Join earlier = behind(first).orElse(null);
    parts.addAll(earlier != null && earlier.kind == kind ? earlier.parts : List.of(first));
    parts.add(second);
    Join join = new Join(kind, parts);
    return losesStructure(kind, first, second) ? join.whole() : join.formed();
  }

  private static boolean losesStructure(Kind kind, Part first, Part second) {
    if (isUnformed(first) || isUnformed(second)) {
      return true;
    }
    // A gain after a system, or beside it, leaves its Ā and B̄ as they are.
    if (second.states() == 0 || (kind == Kind.PARALLEL && first.states() == 0)) {
      return false;
    }
    if (mayBeLongFilter(first) || mayBeLongFilter(second)) {
      return true;
    }
    boolean staysNarrow =
        first.states() == 0 || (kind == Kind.PARALLEL && isNarrow(first) && isNarrow(second));
    return first.states() + second.states() > Sparse.FEW_STATES && !staysNarrow;
  }

  /**
   * A filter in companion form shifts its states down by one sample's inputs, which enter on top.
   */
  private static boolean mayBeLongFilter(Part part) {
    return part.states() > SHORT_FILTER
        && part.a().lower() == part.inputs()
        && part.b().lower() + part.b().upper() == 0;
  }

  /** Returns whether Ā is kept as a definition, or as entries that would fill a large array. */
  private static boolean isUnformed(Part part) {
    Deferred stored = Matrices.deferred(part.a());
    return stored instanceof Sparse ? part.states() > Sparse.FEW_STATES : stored != null;
  }

  private static boolean isNarrow(Part part) {
    return part.a().lower() + part.a().upper() <= NARROW;
  }

  /** Returns the join that a system's four matrices stand for, if they do. */
  public static Optional<Join> behind(Part system) {
    return behind(system.a(), system.b())
        .filter(
            join ->
                system.outputFirst()
                    && join.gives(JoinedMatrix.Role.C, system.c())
                    && join.gives(JoinedMatrix.Role.D, system.d()));
  }

  /** Returns the join whose states these two matrices update, if there is one. */
  public static Optional<Join> behind(Matrix a, Matrix b) {
    return Matrices.deferred(a) instanceof JoinedMatrix joined
            && joined.role() == JoinedMatrix.Role.A
            && a.diagonalPart().isEmpty()
            && joined.join().gives(JoinedMatrix.Role.B, b)
        ? Optional.of(joined.join())
        : Optional.empty();
  }

  private boolean gives(JoinedMatrix.Role role, Matrix matrix) {
    return new JoinedMatrix(this, role).equals(Matrices.deferred(matrix));
  }

  public Kind kind() {
    return kind;
  }

  public List<Part> parts() {
    return parts;
  }

  int states() {
    return states;
  }

  /** Returns the whole system, with matrices that stand for this join. */
  Part whole() {
    return new Part(
        new JoinedMatrix(this, JoinedMatrix.Role.A).matrix(),
        new JoinedMatrix(this, JoinedMatrix.Role.B).matrix(),
        new JoinedMatrix(this, JoinedMatrix.Role.C).matrix(),
        new JoinedMatrix(this, JoinedMatrix.Role.D).matrix(),
        true);
  }

  /** Returns the whole system with its entries, or refuses it if they do not fit. */
  Part formed() {
    Part known = formed;
    if (known == null) {
      double bytes = (double) Double.BYTES * states * states;
      known =
          Heap.within(
              new Heap.Need("the matrices of " + states + " joined states", 0, COPIES * bytes),
              this::connected);
      formed = known;
    }
    return known;
  }

  private Part connected() {
    Connection whole = parts.get(0).connection();
    for (Part part : parts.subList(1, parts.size())) {
      whole = kind == Kind.SERIES ? whole.then(part.connection()) : whole.plus(part.connection());
    }
    return whole.part();
  }

  JoinVersion3 stored() {
    JoinVersion3 known = stored;
    if (known == null) {
      known = JoinVersion3.of(this);
      stored = known;
    }
    return known;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Join that && kind == that.kind && parts.equals(that.parts));
  }

  @Override
  public int hashCode() {
    int hash = kind.name().hashCode();
    for (Part part : parts) {
      hash = Objects.hash(hash, part.a(), part.b(), part.c(), part.d(), part.outputFirst());
    }
    return hash;
  }
}
