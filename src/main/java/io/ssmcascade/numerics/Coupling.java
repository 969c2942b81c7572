package io.ssmcascade.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The graph of a square matrix: state j drives state i if entry (i, j) is not zero. */
public final class Coupling {
  private Coupling() {}

  /** Returns the states that these drive, directly or not, themselves included. */
  public static BitSet downstream(BandMatrix a, BitSet sources) {
    BitSet found = (BitSet) sources.clone();
    int[] queue = Arrays.copyOf(sources.stream().toArray(), a.rows());
    for (int head = 0, count = sources.cardinality(); head < count && count < a.rows(); head++) {
      int j = queue[head];
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        if (a.get(i, j) != 0 && !found.get(i)) {
          found.set(i);
          queue[count++] = i;
        }
      }
    }
    return found;
  }

  /** Returns the groups of states that have nothing to do with each other, each one ascending. */
  public static List<int[]> components(BandMatrix a) {
    int m = a.rows();
    int[] parent = IntStream.range(0, m).toArray();
    for (int j = 0; j < m; j++) {
      for (int i = a.first(j), end = a.end(j); i < end; i++) {
        if (a.get(i, j) != 0 && parent[i] != parent[j]) {
          int first = root(parent, i);
          int second = root(parent, j);
          parent[Math.max(first, second)] = Math.min(first, second);
        }
      }
    }
    int[] sizes = new int[m];
    for (int i = 0; i < m; i++) {
      sizes[root(parent, i)]++;
    }
    int[][] groups = new int[m][];
    List<int[]> components = new ArrayList<>();
    for (int i = 0; i < m; i++) {
      int root = root(parent, i);
      if (root == i) {
        groups[i] = new int[sizes[i]];
        components.add(groups[i]);
      }
      groups[root][groups[root].length - sizes[root]--] = i;
    }
    return components;
  }

  private static int root(int[] parent, int state) {
    int at = state;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /**
   * Returns the strongly connected groups of a small matrix. None drives an earlier one, so in this
   * order the matrix is block lower triangular.
   */
  public static List<int[]> loops(BandMatrix a) {
    int m = a.rows();
    BitSet[] driven = new BitSet[m];
    for (int j = 0; j < m; j++) {
      BitSet source = new BitSet();
      source.set(j);
      driven[j] = downstream(a, source);
    }
    // States of one loop drive the same set, and a state upstream of them drives a larger one.
    Map<BitSet, List<Integer>> groups = new LinkedHashMap<>();
    IntStream.range(0, m)
        .boxed()
        .sorted(Comparator.comparingInt(j -> -driven[j].cardinality()))
        .forEach(j -> groups.computeIfAbsent(driven[j], key -> new ArrayList<>()).add(j));
    return groups.values().stream()
        .map(group -> group.stream().mapToInt(j -> j).toArray())
        .toList();
  }
}
