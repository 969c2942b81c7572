package io.ssmcascade.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.cli.data.Signal;
import io.ssmcascade.cli.file.series.WavSignal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** WAV files as the specification has them, and as recorders leave them. */
class SoundTest {
  private static final double[] RAMP =
      IntStream.range(0, 120).mapToDouble(l -> (l - 60) / 128.0).toArray();

  private final Shell shell;
  private final Path unchanged;

  SoundTest(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    unchanged =
        shell.save("one.npz", Npy.zip(false, Map.of("b", Npy.of("", 1), "a", Npy.of("", 1))));
  }

  private static ByteBuffer little(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] chunk(String name, long size, byte[] content) {
    return little(8 + content.length + content.length % 2)
        .put(name.getBytes(StandardCharsets.US_ASCII))
        .putInt((int) size)
        .put(content)
        .array();
  }

  private static byte[] format(int channels, int bits, int width, int speakers) {
    ByteBuffer fields = little(speakers == 0 ? 16 : 40);
    fields.putShort((short) (speakers == 0 ? 1 : 0xfffe)).putShort((short) channels).putInt(8000);
    fields
        .putInt(8000 * channels * width)
        .putShort((short) (channels * width))
        .putShort((short) bits);
    if (speakers != 0) {
      fields.putShort((short) 22).putShort((short) bits).putInt(speakers);
      fields.put(HexFormat.of().parseHex("0100000000001000800000aa00389b71"));
    }
    return chunk("fmt ", fields.limit(), fields.array());
  }

  /** Each value of the ramp fills the top byte alone. */
  private static byte[] samples(int width) {
    byte[] bytes = new byte[RAMP.length * width];
    for (int l = 0; l < RAMP.length; l++) {
      bytes[(l + 1) * width - 1] = (byte) (RAMP[l] * 128 + (width == 1 ? 128 : 0));
    }
    return bytes;
  }

  private Path sound(byte[]... chunks) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.write("WAVE".getBytes(StandardCharsets.US_ASCII));
    for (byte[] chunk : chunks) {
      all.write(chunk);
    }
    // The size of the whole is a little off, as many writers have it.
    return shell.save("u.wav", chunk("RIFF", all.size() + 8, all.toByteArray()));
  }

  @ParameterizedTest
  @CsvSource({"8,1", "12,2", "16,2", "20,3", "24,3", "24,4", "32,4"})
  void theBlockAlignmentSaysWhereEachValueIs(int bits, int width) throws IOException {
    Path sound = sound(format(2, bits, width, 0), chunk("data", 120L * width, samples(width)));
    assertEquals(0, shell.attempt(unchanged, sound).code());
    assertArrayEquals(RAMP, Npy.read(shell.output()));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 0x7ffff000L, 0xffffffffL})
  void aStreamWithNoLengthIsReadToItsEnd(long size) throws IOException {
    Shell.Result result =
        shell.attempt(unchanged, sound(format(1, 16, 2, 0), chunk("data", size, samples(2))));
    assertTrue(result.err().contains("to the end of the file"), result::toString);
    assertArrayEquals(RAMP, Npy.read(shell.output()));
  }

  /** The file has holes, so it takes no room, and only its header and its end are read. */
  @ParameterizedTest
  @CsvSource({"0x7ffff000,3000000000", "0xffffffff,5000000000", "240,4294967536"})
  void soIsOneThatIsLongerThanItsHeaderCanSay(long claimed, long size) throws IOException {
    Path sound = sound(format(1, 16, 2, 0), chunk("data", claimed, new byte[0]));
    try (FileChannel file = FileChannel.open(sound, StandardOpenOption.WRITE)) {
      file.write(ByteBuffer.wrap(samples(2)), file.size() + size - 240);
    }
    try (Signal signal = WavSignal.open(sound, new Messages())) {
      assertEquals(size / 2, signal.length());
      assertArrayEquals(RAMP, signal.read(size / 2 - 120, 120));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RF64", "BW64"})
  void rf64HasItsLengthInAChunkOfItsOwn(String magic) throws IOException {
    byte[] sizes = chunk("ds64", 28, little(28).putLong(0).putLong(240).putLong(120).array());
    byte[] data = chunk("data", 0xffffffffL, samples(2));
    byte[] bytes =
        Files.readAllBytes(sound(sizes, format(1, 16, 2, 0), data, chunk("LIST", 4, new byte[4])));
    ByteBuffer.wrap(bytes).put(magic.getBytes(StandardCharsets.US_ASCII));
    assertArrayEquals(RAMP, shell.run(unchanged, shell.save("u.wav", bytes)));
    Path cut = shell.save("u.wav", Arrays.copyOf(bytes, bytes.length - 40));
    assertTrue(shell.attempt(unchanged, cut).err().contains("truncated"));
  }

  @Test
  @ResourceLock("System.in")
  void standardInputIsToldByItsContent() throws IOException {
    byte[] sound = Files.readAllBytes(sound(format(1, 16, 2, 0), chunk("data", 240, samples(2))));
    String text = Arrays.stream(RAMP).mapToObj(value -> value + "\n").collect(Collectors.joining());
    byte[] array = Npy.of("120,", RAMP);
    InputStream original = System.in;
    try {
      for (byte[] content :
          List.of(
              sound,
              array,
              Npy.zip(true, Map.of("u", array)),
              text.getBytes(StandardCharsets.UTF_8))) {
        System.setIn(new ByteArrayInputStream(content));
        assertArrayEquals(RAMP, shell.run(unchanged, Path.of("-")));
      }
      System.setIn(new ByteArrayInputStream("fLaC\0\0".getBytes(StandardCharsets.US_ASCII)));
      assertTrue(shell.attempt(unchanged, Path.of("-")).err().contains("standard input: FLAC"));
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void otherChunksOfAnyLengthArePassedAndACutFileIsRefused() throws IOException {
    byte[] junk = chunk("JUNK", 20_001, new byte[20_001]);
    byte[] format = format(1, 16, 2, 0);
    assertArrayEquals(
        RAMP,
        shell.run(unchanged, sound(junk, format, junk, chunk("data", 240, samples(2)), junk)));
    assertEquals(
        0, shell.run(unchanged, sound(format, chunk("data", 0, new byte[0]), junk)).length);
    assertTrue(
        shell
            .attempt(unchanged, sound(format, chunk("data", 400, samples(2))))
            .err()
            .contains("truncated"));
  }

  @ParameterizedTest
  @CsvSource({
    "1,0,int16,16,1,data",
    "2,0,float,18,3,fact",
    "2,0,int24,40,65534,fact",
    "6,63,float,42,65534,fact",
    "4,51,int16,40,65534,fact"
  })
  void theHeaderThatIsWrittenSuitsTheFormatAndKeepsTheSpeakers(
      int channels, int speakers, String encoding, int size, int tag, String next)
      throws IOException {
    Path in = sound(format(channels, 16, 2, speakers), chunk("data", 240, samples(2)));
    Path out = shell.folder().resolve("y.wav");
    Shell.execute("run", "" + unchanged, "" + in, "-o", "" + out, "--wav-encoding", encoding);
    byte[] bytes = Files.readAllBytes(out);
    ByteBuffer head = little(bytes.length).put(bytes);
    assertEquals(bytes.length - 8, head.getInt(4));
    assertEquals(size, head.getInt(16));
    assertEquals(tag, head.getChar(20));
    assertEquals(next, new String(bytes, 20 + size, 4, StandardCharsets.US_ASCII));
    assertTrue(speakers == 0 || speakers == head.getInt(40));
    assertArrayEquals(RAMP, shell.run(unchanged, out));
  }
}
