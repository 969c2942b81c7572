package io.ssmcascade.join;

import io.ssmcascade.matrix.Matrices;
import io.ssmcascade.numerics.DdMatrix;
import io.ssmcascade.numerics.Fingerprint;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.sparse.Composite;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One of the four matrices of a {@link Join}. */
record JoinedMatrix(Join join, Role role) implements Composite {
  /** Which of the four. */
  enum Role {
    A,
    B,
    C,
    D;

    Matrix of(Part system) {
      return switch (this) {
        case A -> system.a();
        case B -> system.b();
        case C -> system.c();
        case D -> system.d();
      };
    }
  }

  /** The entries of a join with this many states take 16 MB. */
  private static final int MOST_COMPARED = 1024;

  Matrix matrix() {
    return Matrices.of(this);
  }

  @Override
  public int rows() {
    boolean ofStates = role == Role.A || role == Role.B;
    return ofStates ? join.states() : join.parts().get(join.parts().size() - 1).outputs();
  }

  @Override
  public int columns() {
    return role == Role.A || role == Role.C ? join.states() : join.parts().get(0).inputs();
  }

  @Override
  public DdMatrix entries() {
    return Matrices.extended(role.of(join.formed()));
  }

  @Override
  public boolean isComparedByEntries() {
    return join.states() <= MOST_COMPARED;
  }

  @Override
  public Serializable stored() {
    return new JoinVersion3.Entry(join.stored(), role.name());
  }

  /** Between them, the four fingerprints cover each part's matrices, timing and connection. */
  @Override
  public double[] fingerprint() {
    if (isComparedByEntries()) {
      return Fingerprint.of(grid());
    }
    DoubleStream.Builder all = DoubleStream.builder();
    for (Part part : join.parts()) {
      Fingerprint wiring = new Fingerprint();
      wiring.add(join.kind() == Join.Kind.SERIES ? 0 : 1, part.outputFirst() ? 0 : 1, 1);
      Arrays.stream(wiring.sums()).forEach(all);
      Arrays.stream(Matrices.fingerprint(role.of(part))).forEach(all);
    }
    return all.build().toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JoinedMatrix that && role == that.role && join.equals(that.join);
  }

  /** An enum's own hash differs between JVMs. */
  @Override
  public int hashCode() {
    return 31 * join.hashCode() + role.name().hashCode();
  }
}
