package io.ssmcascade.join;

import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Stored;
import io.ssmcascade.operator.Matrix;
import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The serialized form of a {@link Join}. Its names and its fields are fixed; see docs/embedding.md.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its array has one owner.
record JoinVersion3(String kind, Member[] parts) implements Serializable {
  static JoinVersion3 of(Join join) {
    return new JoinVersion3(
        join.kind().name(),
        join.parts().stream()
            .map(part -> new Member(part.a(), part.b(), part.c(), part.d(), part.outputFirst()))
            .toArray(Member[]::new));
  }

  @Serial
  private Object readResolve() throws InvalidObjectException {
    return Stored.validated(
        Join.class,
        () -> {
          List<Part> checked = Arrays.stream(parts).map(Member::checked).toList();
          return new Join(Join.Kind.valueOf(kind), checked);
        });
  }

  /** One of the joined systems. */
  record Member(Matrix a, Matrix b, Matrix c, Matrix d, boolean outputFirst)
      implements Serializable {
    private Part checked() {
      for (int size : new int[] {a.columns(), b.rows(), c.columns()}) {
        Check.range("states", size, a.rows(), a.rows());
      }
      Check.range("inputs", b.columns(), 1, Limits.DIMENSION);
      Check.range("outputs", c.rows(), 1, Limits.DIMENSION);
      Check.range("columns of d", d.columns(), b.columns(), b.columns());
      Check.range("rows of d", d.rows(), c.rows(), c.rows());
      return new Part(a, b, c, d, outputFirst);
    }
  }

  /**
   * One matrix of the whole.
   *
   * @param join this form when it is written, and the {@link Join} once that has been read
   */
  record Entry(Object join, String role) implements Serializable {
    @Serial
    private Object readResolve() throws InvalidObjectException {
      return Stored.validated(
          Matrix.class,
          () -> {
            if (!(join instanceof Join parts)) {
              throw Check.bad("join", "joined systems", "something else");
            }
            return new JoinedMatrix(parts, JoinedMatrix.Role.valueOf(role)).matrix();
          });
    }
  }
}
