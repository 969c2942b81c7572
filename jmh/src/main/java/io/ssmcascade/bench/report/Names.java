package io.ssmcascade.bench.report;

import io.ssmcascade.bench.contest.Catalog;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Helps a user to find a contest's name. */
final class Names {
  private static final int NEAREST = 5;

  private Names() {}

  /** Returns a line for each name, and then one for each kind among them that takes any size. */
  static String list(Catalog.Listing listing) {
    StringBuilder text = new StringBuilder(String.join("\n", listing.names()) + "\n");
    listing.names().stream()
        .map(Names::kind)
        .distinct()
        .filter(listing.ranges()::containsKey)
        .forEach(kind -> text.append("# ").append(range(listing, kind)).append('\n'));
    return text.toString();
  }

  /** Returns what to say of a pattern that matches nothing in the whole listing. */
  static String refusal(String pattern, Catalog.Listing all) {
    List<String> nearest =
        all.names().stream()
            .sorted(Comparator.comparingInt(name -> distance(pattern, name)))
            .limit(NEAREST)
            .toList();
    String kind = kind(nearest.get(0));
    return "no contest is named "
        + pattern
        + "; the nearest are "
        + String.join(", ", nearest)
        + (all.ranges().containsKey(kind) ? "; " + range(all, kind) : "")
        + " (see --list)";
  }

  /** Compares the parts that the pattern spells out. The kind counts double. */
  private static int distance(String pattern, String name) {
    String[] wanted = pattern.split("/");
    String[] parts = name.split("/");
    LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
    if (wanted.length == 1) {
      return Math.min(edits.apply(wanted[0], parts[0]), edits.apply(wanted[0], parts[1]));
    }
    return IntStream.range(0, Math.min(wanted.length, parts.length))
        .filter(i -> !wanted[i].equals(".*"))
        .map(i -> (i == 0 ? 2 : 1) * edits.apply(wanted[i], parts[i]))
        .sum();
  }

  private static String kind(String name) {
    return name.split("/")[0];
  }

  private static String range(Catalog.Listing listing, String kind) {
    return kind + " takes " + listing.ranges().get(kind);
  }
}
