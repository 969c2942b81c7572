package io.ssmcascade.bench.gate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.ssmcascade.bench.measure.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import picocli.CommandLine.Model.OptionSpec;

/** The gate's three reports, and its help. */
class SummaryTest {
  private static final String NAME = "run:text=<img src=x>|*a*\n# b\u0001&é";

  @TempDir Path folder;

  private void write() throws IOException {
    Comparison slower = new Comparison(new double[] {1.3, 1.31, 1.32, 1.33, 1.34});
    new Summary(
            1.1,
            null,
            List.of(new Race.Row(NAME, slower, Verdict.REGRESSION)),
            new TreeMap<>(
                Map.of("gone", Field.Presence.BASE_ONLY, "new" + NAME, Field.Presence.HEAD_ONLY)))
        .write(folder.resolve("gate.md"));
  }

  @Test
  void markdownShowsAUsersTextAsTextAndNamesOneSidedJobs() throws IOException {
    write();
    String shown = "run:text=&lt;img src=x&gt;\\|\\*a\\*\\\\u000a\\# b\\\\u0001&amp;é";
    List<String> lines = Files.readAllLines(folder.resolve("gate.md"));
    assertTrue(lines.contains("| " + shown + " | 1.320 | 0.031 | 5 | REGRESSION |"), "" + lines);
    assertTrue(lines.contains("- new" + shown + ": only the head has it."));
    assertTrue(lines.contains("- gone: only the base has it."));
    assertTrue(lines.get(2).contains("Cascade " + Resources.VERSION));
  }

  @Test
  void theXmlParsesAndSkipsOneSidedJobs() throws Exception {
    write();
    Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("gate.xml").toFile());
    NodeList cases = xml.getElementsByTagName("testcase");
    assertEquals(
        "run:text=<img src=x>|*a*\\u000a# b\\u0001&é",
        ((Element) cases.item(0)).getAttribute("name"));
    assertEquals("gone", ((Element) cases.item(1)).getAttribute("name"));
    assertEquals(2, xml.getElementsByTagName("skipped").getLength());
    assertEquals("3", xml.getDocumentElement().getAttribute("tests"));
    assertEquals("2", xml.getDocumentElement().getAttribute("skipped"));
    assertEquals(
        Resources.VERSION,
        ((Element) xml.getElementsByTagName("property").item(0)).getAttribute("value"));
  }

  @Test
  void theJsonKeepsNamesExactly() throws IOException {
    write();
    JsonObject json =
        JsonParser.parseString(Files.readString(folder.resolve("gate.json"))).getAsJsonObject();
    assertEquals(
        NAME, json.getAsJsonArray("contests").get(0).getAsJsonObject().get("name").getAsString());
    assertEquals("HEAD_ONLY", json.getAsJsonObject("oneSided").get("new" + NAME).getAsString());
    assertEquals(Resources.VERSION, json.get("version").getAsString());
  }

  @Test
  void theVersionIsTheLibrarys() throws IOException {
    String pom = Files.readString(Path.of("../pom.xml"));
    assertEquals(
        Pattern.compile("<version>(.*)</version>")
            .matcher(pom)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1),
        Resources.VERSION);
  }

  @Test
  void theHelpHasEveryOption() {
    String help = Resources.text("gate-help.txt");
    for (OptionSpec option : Gate.commandLine().getCommandSpec().options()) {
      assertEquals(
          !option.hidden(), help.contains(" " + option.longestName() + " "), option.longestName());
    }
  }
}
