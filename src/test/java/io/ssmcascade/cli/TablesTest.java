package io.ssmcascade.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.Plain;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables in text are read to the very numbers, or refused with the cause. */
class TablesTest {
  private final Shell shell;
  private final Path unchanged;

  TablesTest(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    unchanged =
        shell.save("one.npz", Npy.zip(false, Map.of("b", Npy.of("", 1), "a", Npy.of("", 1))));
  }

  private Shell.Result read(String text, String... flags) throws IOException {
    byte[] bytes = text.replace('⏎', '\n').replace('→', '\t').getBytes(StandardCharsets.UTF_8);
    return shell.attempt(unchanged, shell.save("u.txt", bytes), flags);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "Zeit;Status;Temp⏎01.02.2024 10:00:00;OK;21,5 ¦ 21.5 ¦ headed Status",
        "01.02.2024 10:00:00;OK;21,5⏎01.02.2024 10:00:01;OK;22,5 ¦ 21.5 22.5 ¦ words",
        "Zeit→Status→Temp⏎01.02.2024 10:00:00→OK→21,5 ¦ 21.5 ¦ words",
        "Zeit Status Temp⏎01.02.2024 10:00:00 OK 21,5 ¦ 21.5 ¦ words",
        "10:00:00;1.013,25 ¦ 1013.25 ¦ times",
        "10:00:00→1.013,25 ¦ 1013.25 ¦ times",
        "10:00:00 1.013,25⏎10:00:01 1.014,5 ¦ 1013.25 1014.5 ¦ times",
        "Spannung (V)⏎1,5⏎2,25 ¦ 1.5 2.25 ¦ ''",
        "time,count⏎0,5⏎1,7 ¦ 5 7 ¦ times",
        "Zeit;Wert⏎0;1.234⏎1;2.345⏎2;987 ¦ 1.234 2.345 987 ¦ needs --decimal comma",
        "v⏎0.5⏎⏎0.1 ¦ 0.5 0.1 ¦ line 3",
        "v⏎⏎0.5⏎0.1⏎⏎ ¦ 0.5 0.1 ¦ line 2",
        "2024-03-24,1.5⏎2024-03-25,1196.4⏎Total,1197.9 ¦ 1.5 1196.4 ¦ line 3",
        "Jan,1.5⏎Feb,2.5⏎Summe,4.0⏎Source: a gauge ¦ 1.5 2.5 ¦ line 3, line 4",
        "a,1.5⏎b,2.5⏎c,1.5⏎Yhteensä,5.5 ¦ 1.5 2.5 1.5 5.5 ¦ sum of all",
        "mean,1.5⏎peak,2.5⏎mean,3.5 ¦ 1.5 2.5 3.5 ¦ words",
        "0,1⏎0.5,0.25 ¦ 0 1 0.5 0.25 ¦ pandas",
        "T,P⏎20.5,1.1⏎20.6,1.2 ¦ 1.1 1.2 ¦ \"T\", is taken as time",
        "day,flow⏎1 Mar 2024,5⏎2 Mar 2024,7 ¦ 5 7 ¦ times",
        "1 Mar 2024 5.5⏎2 Mar 2024 7.5 ¦ 5.5 7.5 ¦ times",
        "v,note⏎1.5,\"32 ℃, pump 5\"⏎2.5,\"33 ℃, pump 5\" ¦ 1.5 2.5 ¦ headed note",
        "a,spare,b⏎1.5,,2⏎3,,4 ¦ 1.5 2 3 4 ¦ headed spare",
        "a,b⏎-,-⏎1.5,2 ¦ 1.5 2 ¦ line 2",
        "ratio⏎-⏎1.5⏎2 ¦ 1.5 2 ¦ line 2",
        "######⏎# a logger⏎######⏎1.5⏎# paused⏎2 ¦ 1.5 2 ¦ comments: line 5",
        "'# a,b⏎117,23⏎134,26.5' ¦ 117 23 134 26.5 ¦ ''",
        "a;b⏎1,5;2⏎######⏎3;4 ¦ 1.5 2 3 4 ¦ line 3",
        "Logger⏎Channel 1⏎1.5⏎2 ¦ 1.5 2 ¦ taken as the heading",
        "a,b⏎1.5,NA⏎2.5,NA ¦ 1.5 2.5 ¦ headed b",
        "Run: second try⏎a b c⏎1 2 3⏎4 5 6 ¦ 1 2 3 4 5 6 ¦ line 1",
        "Station⏎PM2.5⏎1.5⏎2⏎Total;3.5 ¦ 1.5 2 ¦ line 5",
        "Spannung⏎1,5 V⏎2,25 V ¦ 1.5 2.25 ¦ words",
        "10,25⏎30,5 clipped⏎50,75 ¦ 10.25 30.5 50.75 ¦ is ambiguous",
        "v⏎0.5⏎0.25⏎2 samples ¦ 0.5 0.25 2 ¦ closing remark",
        "5 kHz⏎1.5⏎2 ¦ 5 1.5 2 ¦ may be a heading",
        "1.5,on;off⏎2.5,on;on ¦ 1.5 2.5 ¦ words"
      })
  void aTableGivesItsNumbersAndSaysWhatItLeavesOut(String text, String numbers, String said)
      throws IOException {
    Shell.Result result = read(text);
    assertTrue(result.code() == 0 && result.err().contains(said), result::toString);
    assertArrayEquals(Plain.values(numbers), Npy.read(shell.output()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "'# ADC dump⏎10,512⏎20,530⏎40,77' ¦ --separator comma",
        "ADC dump⏎10,512⏎20,530⏎40,77 ¦ one number or two",
        "a,b⏎01,05 ¦ ambiguous",
        "Spannung, V⏎1,5⏎2,25 ¦ --decimal comma",
        "a→b⏎1,234→2,345 ¦ decimals or thousands",
        "date,flow⏎2024-03-01,n/a⏎2024-03-02,1421.3 ¦ line 2, column 2",
        "date,flow⏎2024-03-01,⏎2024-03-02,1421.3 ¦ line 2, column 2",
        "date,flow⏎2024-03-01⏎2024-03-02,1421.3 ¦ line 2, column 2",
        "date,flow⏎2024-03-01,#DIV/0!⏎2024-03-02,1421.3 ¦ line 2, column 2",
        "site,flow⏎north,⏎south,1421.3 ¦ line 2, column 2",
        "v⏎OVER⏎0.2 ¦ line 2",
        "v⏎0.1⏎#¡DIV/0!⏎0.2 ¦ line 3",
        "v⏎#Н/Д⏎0.2 ¦ line 2",
        "v⏎0.1⏎########⏎0.2 ¦ line 3",
        "a;b⏎0,1;1⏎########;2⏎0,2;3 ¦ line 3",
        "date,v⏎2024-03-01,1.5⏎########,2.5 ¦ line 3",
        "1→2→3⏎1→→3⏎→2→3⏎4→5→6 ¦ line 2",
        "10:00;OK;21,5⏎10:01;OK;x;22,5⏎10:02;OK;23,5 ¦ line 2",
        "Niveau⏎117,1⏎######⏎168,4 ¦ line 3",
        "117,1⏎######⏎168,4 ¦ line 2",
        "Niveau⏎117,1⏎168,4⏎Fehler ¦ line 4",
        "'# counts⏎117,23⏎134,26' ¦ one number or two",
        "a,b⏎1.5,NA⏎2.5,NA⏎3.5,7 ¦ line 2, column 2",
        "a,b⏎1.5,off⏎2.5,off⏎3.5,7 ¦ line 4, column 2",
        "voltage⏎about 0.5⏎1.25 ¦ line 2",
        "voltage⏎about 5⏎0.5 (guessed)⏎1.25 ¦ line 2",
        "a,b⏎about 0.5,~7⏎1.25,2 ¦ line 2",
        "left,right⏎10,20⏎30,40 # note⏎50,60 ¦ is ambiguous",
        "time,level⏎0,20 dB⏎1,40 dB⏎2,60 dB ¦ is ambiguous",
        "id, volts⏎1,12 V⏎2,13 V ¦ is ambiguous",
        "x =⏎⏎   1.0e+03 *⏎⏎    1.2000⏎    0.5000 ¦ line 3 is a factor",
        "v⏎1.5 mV⏎2.5 V⏎900 uV ¦ line 3, column 2",
        "a,b⏎1.5,$5⏎2,$6 ¦ line 2, column 2",
        "1.5,2,7,first⏎3.5,4⏎5.5,6 ¦ line 1",
        "2024-03-01,1.5⏎Total,1.5⏎2024-04-01,2.5 ¦ line 2"
      })
  void whatCannotBeReadIsRefusedByItsLineOrItsOption(String text, String said) throws IOException {
    Shell.Result result = read(text);
    assertTrue(result.code() == 1 && result.err().contains(said), result::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "Zeit;Temp ¦ 1;20 ¦ 400;20,125 ¦ 20.125",
        "Zeit;Temp ¦ 1;20 ¦ 400;20,5 ¦ 20.5",
        "Zeit;Temp ¦ 1;1.250 ¦ 400;1.250,5 ¦ 1250.5",
        "Zeit,Temp ¦ 1,20 ¦ 400,\"20,5\" ¦ 20.5",
        "a logger ¦ 1,20 ¦ 1.5,20.5 ¦ 20.5",
        "Zeit→Temp ¦ 1→20 ¦ 400→20,125 ¦ line 1002, ",
        "Niveau ¦ 117,1 ¦ ###### ¦ line 1002, column 1",
        "a,b ¦ 1.5,NA ¦ 2.5,7 ¦ line 1002, column 2"
      })
  void aLateLineCountsAsAnEarlyOneDoes(String heading, String row, String late, String expected)
      throws IOException {
    Shell.Result result = read(heading + "⏎" + (row + "⏎").repeat(1000) + late);
    if (expected.startsWith("line")) {
      assertTrue(result.code() == 1 && result.err().contains(expected), result::toString);
    } else {
      assertEquals(0, result.code(), result::toString);
      double[] y = Npy.read(shell.output());
      assertEquals(Double.parseDouble(expected), y[y.length - 1]);
    }
  }

  @Test
  void verboseShowsTheDialectAndTheFirstRow() throws IOException {
    assertTrue(
        read("a;b⏎1.013,25;2", "-v")
            .out()
            .contains(
                "separator semicolon, decimal comma; the first row, line 2, reads [1013.25, 2.0]"));
  }

  @Test
  void aRandomTableIsReadToItsVeryNumbersOrTheOptionThatSettlesItIsNamed() throws IOException {
    checkRandomTables(Integer.getInteger("cascade.tables", 600), 0, 0.9);
  }

  /** With whole numbers above, fewer cells show the dialect, so more files are ambiguous. */
  @Test
  @Tag("slow")
  void soIsOneWhoseMarksFirstAppearLate() throws IOException {
    checkRandomTables(Integer.getInteger("cascade.tables", 600) / 20, 420, 0.7);
  }

  private void checkRandomTables(int trials, int plainRows, double share) throws IOException {
    Random random = new Random(19);
    int unaided = 0;
    for (int trial = 0; trial < trials; trial++) {
      RandomTable table = new RandomTable(random, plainRows);
      Shell.Result result = read(table.text());
      if (result.code() == 0 && Arrays.equals(table.numbers(), Npy.read(shell.output()))) {
        unaided++;
        continue;
      }
      assertTrue(result.err().contains("is ambiguous"), () -> table + "\n" + result);
      Shell.Result told = read(table.text(), table.options());
      assertEquals(0, told.code(), () -> table + "\n" + told);
      assertArrayEquals(table.numbers(), Npy.read(shell.output()), table::toString);
    }
    assertTrue(unaided > share * trials, "read without an option: " + unaided);
  }
}
