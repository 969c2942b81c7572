package io.ssmcascade.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What Linux says of the processor. Elsewhere, the architecture and typical caches stand in. */
final class Processor {
  private Processor() {}

  static String describe() throws IOException {
    Path file = Path.of("/proc/cpuinfo");
    String info = Files.exists(file) ? Files.readString(file) : "";
    String details =
        Stream.of(
                Optional.of(System.getProperty("os.arch")),
                field(info, "cpu family").map(family -> "family " + family),
                field(info, "model").map(model -> "model " + model),
                Optional.of(Runtime.getRuntime().availableProcessors() + " processors"))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(", "));
    return field(info, "model name").orElse("an unnamed processor") + " (" + details + ")";
  }

  private static Optional<String> field(String info, String key) {
    return Pattern.compile("(?m)^" + key + "\\s*: (.*)")
        .matcher(info)
        .results()
        .map(match -> match.group(1).strip())
        .findFirst();
  }

  /** Returns the kilobytes of each level of cache that holds data, from the first level on. */
  static List<Integer> caches() throws IOException {
    List<Integer> sizes = new ArrayList<>();
    for (int index = 0; ; index++) {
      Path cache = Path.of("/sys/devices/system/cpu/cpu0/cache/index" + index);
      if (!Files.exists(cache.resolve("size"))) {
        return sizes.isEmpty() ? List.of(32, 512, 8192) : sizes;
      }
      if (!Files.readString(cache.resolve("type")).startsWith("Instruction")) {
        sizes.add(Integer.parseInt(Files.readString(cache.resolve("size")).replaceAll("\\D", "")));
      }
    }
  }
}
