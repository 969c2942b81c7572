package io.ssmcascade.cli;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.arrays.NpyArray;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Only the parser's own error may come out of a damaged .npy. */
class NpyFuzzTest {
  private static final List<String> DTYPES =
      List.of("<f8", ">f4", "<f2", "<f16", "|u1", ">i8", "<c16");
  private static final List<String> SHAPES =
      List.of("", "6,", "2, 3", "1, 2, 3", "0, 4294967297", "2147483648, 0");
  private static final String LIKELY = "0123456789,()'L-<>|fiucO[] \0\377";

  @Property(seed = "61", tries = 20_000)
  void aMutatedFileIsReadWholeOrRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] file =
        Npy.of(
            random.nextInt(1, 4),
            DTYPES.get(random.nextInt(DTYPES.size())),
            random.nextBoolean(),
            SHAPES.get(random.nextInt(SHAPES.size())),
            1,
            2,
            3,
            4,
            5,
            6,
            7,
            8,
            9,
            10,
            11,
            12);
    for (int change = random.nextInt(3); change >= 0 && file.length > 0; change--) {
      int at = random.nextInt(Math.min(file.length, 90));
      switch (random.nextInt(6)) {
        case 0 -> file = Arrays.copyOf(file, random.nextInt(file.length));
        case 1 -> file[at] = (byte) random.nextInt();
        case 2 -> System.arraycopy(file, at, file, at + 1, file.length - at - 1);
        default -> file[at] = (byte) LIKELY.charAt(random.nextInt(LIKELY.length()));
      }
    }
    try {
      Variable read = NpyArray.read("fuzz", new ByteArrayInputStream(file), file.length);
      assertAtMost(file.length, read.count(), "values");
      if (read.count() > 0) {
        assertDoesNotThrow(() -> read.real().at(read.rows() - 1, read.columns() - 1));
      }
    } catch (BadFile refused) {
      assertTrue(refused.getMessage().startsWith("fuzz: "));
    }
  }
}
