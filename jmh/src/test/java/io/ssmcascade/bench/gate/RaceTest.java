package io.ssmcascade.bench.gate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The timed part, on sides whose times are made up. */
class RaceTest {
  /** The base has the jobs "both" and "old", and the head has "both" and "new". */
  private static final class Changed implements Field {
    final List<List<String>> asked = new ArrayList<>();

    @Override
    public List<String> names() {
      return List.of("both", "new", "old");
    }

    @Override
    public List<List<String>> groups(List<String> names) {
      asked.add(names);
      return List.of(names);
    }

    @Override
    public boolean isSerial(String name) {
      return false;
    }

    @Override
    public Side start(Build build, List<String> group) {
      return new Side() {
        @Override
        public List<String> contests() {
          return List.of("both", build == Build.BASE ? "old" : "new");
        }

        @Override
        public long pid() {
          throw new AssertionError("a job that is not serial is never pinned");
        }

        @Override
        public double time(String contest) {
          assertEquals("both", contest);
          return 100;
        }

        @Override
        public void close() {
          // There is no process.
        }
      };
    }
  }

  @Test
  void aJobThatOneSideLacksIsNamedAndNotSetUpAgain() throws Exception {
    Changed field = new Changed();
    Race.Outcome outcome = new Race(field, 5, 1.1).run();
    assertEquals(
        Map.of("new", Field.Presence.HEAD_ONLY, "old", Field.Presence.BASE_ONLY),
        outcome.oneSided());
    assertEquals(List.of("both"), outcome.rows().stream().map(Race.Row::name).toList());
    assertEquals(Verdict.PASS, outcome.rows().get(0).verdict());
    assertEquals(List.of("both"), field.asked.get(1));
  }
}
