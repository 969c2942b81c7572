package io.ssmcascade.sparse;

import io.ssmcascade.numerics.Cancellation;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * An order of elimination that keeps a factor sparse: each step takes a node with the fewest
 * neighbours in the graph of A + Aᵀ, or of AᵀA. The neighbours of an eliminated node form a clique,
 * which is kept as their list. Degrees are the upper bounds of Amestoy, Davis and Duff.
 */
final class MinimumDegree {
  private static final int[] NONE = {};

  /** For each node, its neighbours by entries of A, and the cliques that it is in. */
  private final int[][] edges;

  private final int[][] cliquesOf;

  /** Each eliminated node's clique, then any that were given, until a later one takes it in. */
  private final int[][] members;

  /** The last step that met a node, or a clique. */
  private final int[] met;

  private final int[] cliqueMet;

  /** A clique's members outside the newest one. */
  private final int[] outside;

  /** The nodes of each degree, as lists linked both ways. */
  private final int[] head;

  private final int[] next;
  private final int[] previous;
  private final int[] degree;
  private final int[] found;
  private int least;

  /** The entries below the diagonal of a Cholesky factor, so far. */
  private long entries;

  /**
   * The nodes in their order.
   *
   * @param entries those of both factors, if the graph is A + Aᵀ and all pivots are on the diagonal
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its array.
  record Order(int[] nodes, long entries) {}

  private MinimumDegree(int n) {
    edges = new int[n][];
    cliquesOf = new int[n][];
    members = new int[2 * n][];
    Arrays.fill(cliquesOf, NONE);
    Arrays.fill(members, NONE);
    met = new int[n];
    cliqueMet = new int[2 * n];
    outside = new int[2 * n];
    head = new int[n + 1];
    Arrays.fill(head, -1);
    next = new int[n];
    previous = new int[n];
    degree = new int[n];
    found = new int[n];
  }

  /** Returns an order for pivots on the diagonal. */
  static Order symmetric(Sparse a) {
    int n = a.rows();
    Sparse graph =
        Sparse.of(
            n,
            n,
            sink ->
                a.forEach(
                    (i, j, value) -> {
                      sink.put(i, j, i == j ? 0 : 1);
                      sink.put(j, i, i == j ? 0 : 1);
                    }));
    IntPredicate hub = j -> isHub(graph, j);
    MinimumDegree search = new MinimumDegree(n);
    for (int j = n - 1; j >= 0; j--) {
      if (!hub.test(j)) {
        search.edges[j] = rowsOf(graph, j).filter(hub.negate()).toArray();
        search.link(j, search.edges[j].length);
      }
    }
    return search.run(hub);
  }

  /**
   * Returns an order of the columns for pivots in any rows. As George and Ng showed, the factors
   * then fit in the Cholesky factor of AᵀA, in whose graph each row of A is a clique.
   */
  static Order ofColumns(Sparse a) {
    int n = a.rows();
    Sparse rows = a.transpose();
    IntPredicate hub = j -> isHub(a, j);
    MinimumDegree search = new MinimumDegree(n);
    for (int i = 0; i < n; i++) {
      search.members[n + i] = rowsOf(rows, i).filter(hub.negate()).toArray();
    }
    for (int j = n - 1; j >= 0; j--) {
      if (!hub.test(j)) {
        search.edges[j] = NONE;
        search.cliquesOf[j] = rowsOf(a, j).filter(i -> !isHub(rows, i)).map(i -> n + i).toArray();
        long neighbours =
            Arrays.stream(search.cliquesOf[j]).mapToLong(k -> search.members[k].length - 1L).sum();
        search.link(j, (int) Math.min(neighbours, n - 1));
      }
    }
    return search.run(hub);
  }

  private static IntStream rowsOf(Sparse a, int column) {
    return Arrays.stream(a.rowOf, a.starts[column], a.starts[column + 1]);
  }

  /** A hub, such as a circuit's supply, would be met at every step, and comes last anyway. */
  private static boolean isHub(Sparse a, int column) {
    return a.starts[column + 1] - a.starts[column] > 16 + 10 * Math.sqrt(a.rows());
  }

  private Order run(IntPredicate hub) {
    int n = degree.length;
    int[] order = new int[n];
    int end = n;
    for (int j = n - 1; j >= 0; j--) {
      if (hub.test(j)) {
        order[--end] = j;
        entries += end;
      }
    }
    for (int step = 0; step < end; step++) {
      Cancellation.check();
      order[step] = eliminate(step + 1, end - step - 1);
    }
    return new Order(order, n + 2 * entries);
  }

  private void link(int node, int neighbours) {
    degree[node] = neighbours;
    previous[node] = -1;
    next[node] = head[neighbours];
    if (next[node] >= 0) {
      previous[next[node]] = node;
    }
    head[neighbours] = node;
    least = Math.min(least, neighbours);
  }

  private void unlink(int node) {
    if (previous[node] < 0) {
      head[degree[node]] = next[node];
    } else {
      next[previous[node]] = next[node];
    }
    if (next[node] >= 0) {
      previous[next[node]] = previous[node];
    }
  }

  private int eliminate(int step, int left) {
    while (head[least] < 0) {
      least++;
    }
    int pivot = head[least];
    unlink(pivot);
    met[pivot] = step;
    int count = gather(edges[pivot], step, 0);
    for (int clique : cliquesOf[pivot]) {
      count = gather(members[clique], step, count);
      members[clique] = NONE;
    }
    int[] newest = Arrays.copyOf(found, count);
    for (int node : newest) {
      for (int clique : cliquesOf[node]) {
        outside[clique] =
            (cliqueMet[clique] == step ? outside[clique] : members[clique].length) - 1;
        cliqueMet[clique] = step;
      }
    }
    for (int node : newest) {
      long neighbours = count - 1L + update(node, pivot, step);
      unlink(node);
      link(node, (int) Math.min(Math.min(neighbours, degree[node] + count - 2L), left));
    }
    members[pivot] = newest;
    entries += count;
    return pivot;
  }

  private int gather(int[] nodes, int step, int count) {
    for (int node : nodes) {
      if (met[node] != step) {
        met[node] = step;
        found[count++] = node;
      }
    }
    return count;
  }

  /**
   * Drops the edges and the cliques that the newest clique covers, and counts the neighbours beyond
   * it.
   */
  private long update(int node, int pivot, int step) {
    int count = 0;
    for (int other : edges[node]) {
      found[count] = other;
      count += met[other] == step ? 0 : 1;
    }
    edges[node] = count == edges[node].length ? edges[node] : Arrays.copyOf(found, count);
    long neighbours = count;
    count = 0;
    for (int clique : cliquesOf[node]) {
      if (outside[clique] > 0) {
        neighbours += outside[clique];
        found[count++] = clique;
      } else {
        members[clique] = NONE;
      }
    }
    found[count++] = pivot;
    cliquesOf[node] = count == cliquesOf[node].length ? cliquesOf[node] : new int[count];
    System.arraycopy(found, 0, cliquesOf[node], 0, count);
    return neighbours;
  }
}
