package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Resources;
import io.ssmcascade.bench.measure.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/**
 * What the gate found, as Markdown, JSON and JUnit XML.
 *
 * @param faults those of the noise-free part, or null if it did not run
 * @param oneSided the jobs that could not be compared
 */
record Summary(
    double threshold,
    @Nullable List<String> faults,
    List<Race.Row> rows,
    Map<String, Field.Presence> oneSided) {
  private record JsonRow(
      String name, double ratio, double spread, double p, double[] pairs, Verdict verdict) {}

  private record Json(
      String version,
      Verdict verdict,
      double threshold,
      List<String> faults,
      List<JsonRow> contests,
      Map<String, Field.Presence> oneSided) {}

  Verdict verdict() {
    return rows.stream()
        .map(Race.Row::verdict)
        .reduce(found().isEmpty() ? Verdict.PASS : Verdict.REGRESSION, Verdict::orWorse);
  }

  private List<String> found() {
    return faults == null ? List.of() : faults;
  }

  String markdown() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "# Performance gate: " + verdict(),
                "",
                "The gate of Cascade "
                    + Resources.VERSION
                    + " ran with a threshold of "
                    + threshold
                    + "."));
    if (faults != null) {
      lines.add("");
      lines.addAll(
          faults.isEmpty()
              ? List.of("The vector path is active, and no warm kernel call allocates.")
              : faults);
    }
    if (!rows.isEmpty()) {
      lines.addAll(
          List.of(
              "",
              "| contest | head / base | p | pairs of forks | verdict |",
              "|---|---|---|---|---|"));
    }
    for (Race.Row row : rows) {
      Comparison all = row.comparison();
      lines.add(
          String.format(
              Locale.ROOT,
              "| %s | %.3f | %.2g | %d | %s |",
              Text.markdown(row.name()),
              all.ratio(),
              all.p(1),
              all.ratios().length,
              row.verdict()));
    }
    if (!oneSided.isEmpty()) {
      lines.addAll(List.of("", "These jobs were not compared.", ""));
    }
    oneSided.forEach(
        (name, side) -> lines.add("- " + Text.markdown(name) + ": " + side.words + "."));
    return String.join("\n", lines) + "\n";
  }

  String describeOneSided() {
    return oneSided.entrySet().stream()
        .map(job -> Text.printable(job.getKey()) + " (" + job.getValue().words + ")")
        .collect(Collectors.joining(", "));
  }

  /** Writes the Markdown file, and beside it the other two under their own extensions. */
  void write(Path file) throws IOException {
    String stem = file.getFileName().toString().replaceFirst("\\.md$", "");
    Files.writeString(file, markdown());
    List<JsonRow> contests = new ArrayList<>();
    for (Race.Row row : rows) {
      Comparison all = row.comparison();
      contests.add(
          new JsonRow(
              row.name(), all.ratio(), all.spread(), all.p(1), all.ratios(), row.verdict()));
    }
    Fork.write(
        file.resolveSibling(stem + ".json"),
        new Json(Resources.VERSION, verdict(), threshold, found(), contests, oneSided));
    try (OutputStream out = Files.newOutputStream(file.resolveSibling(stem + ".xml"))) {
      junit(XMLOutputFactory.newFactory().createXMLStreamWriter(out, "UTF-8"));
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  /** A regression is a failure, and a job that is not decided or not compared is skipped. */
  private void junit(XMLStreamWriter xml) throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    xml.writeStartElement("testsuite");
    xml.writeAttribute("name", "performance gate");
    xml.writeAttribute("tests", "" + (rows.size() + oneSided.size() + (faults == null ? 0 : 1)));
    xml.writeAttribute(
        "failures",
        ""
            + (Math.min(1, found().size())
                + rows.stream().filter(row -> row.verdict() == Verdict.REGRESSION).count()));
    xml.writeAttribute(
        "skipped",
        "" + (oneSided.size() + rows.stream().filter(row -> !row.verdict().isDecided()).count()));
    xml.writeStartElement("properties");
    xml.writeEmptyElement("property");
    xml.writeAttribute("name", "version");
    xml.writeAttribute("value", Resources.VERSION);
    xml.writeEndElement();
    if (faults != null) {
      testCase(xml, "noise-free", faults.isEmpty() ? null : "failure", String.join(" ", faults));
    }
    for (Race.Row row : rows) {
      testCase(
          xml,
          row.name(),
          switch (row.verdict()) {
            case PASS -> null;
            case REGRESSION -> "failure";
            case TOO_CLOSE, TOO_NOISY -> "skipped";
          },
          String.format(
              Locale.ROOT,
              "%s: head / base is %.3f, and the threshold %s",
              row.verdict(),
              row.comparison().ratio(),
              threshold));
    }
    for (Map.Entry<String, Field.Presence> job : oneSided.entrySet()) {
      testCase(xml, job.getKey(), "skipped", "not compared: " + job.getValue().words);
    }
    xml.writeEndDocument();
    xml.close();
  }

  /** A case that passed has no outcome. */
  private static void testCase(
      XMLStreamWriter xml, String name, @Nullable String outcome, String message)
      throws XMLStreamException {
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", "gate");
    xml.writeAttribute("name", Text.printable(name));
    if (outcome != null) {
      xml.writeEmptyElement(outcome);
      xml.writeAttribute("message", Text.printable(message));
    }
    xml.writeEndElement();
  }
}
