package io.ssmcascade.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.testing.Plain;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A filter's file gives the filter that was meant, or is refused with the cause. */
class FilterFilesTest {
  /** A few samples of a few sections with coefficients below 3 round by far less. */
  private static final double CLOSE = 1e-9;

  private final Shell shell;
  private final Path impulse;

  FilterFilesTest(@TempDir Path folder) throws IOException {
    shell = new Shell(folder);
    impulse = shell.save("u.npy", Npy.of("3,", 1, 0, 0));
  }

  private Shell.Result run(String text, String... flags) throws IOException {
    return shell.attempt(shell.text("filter.txt", text.replace('⏎', '\n')), impulse, flags);
  }

  private void assertGives(String response, String said, Shell.Result result) throws IOException {
    assertTrue(result.code() == 0 && result.err().contains(said), result::toString);
    assertArrayEquals(Plain.values(response), Npy.read(shell.output()), CLOSE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "stage,b0,b1,b2,a1,a2⏎1,1,2,1,-0.5,0.25 ¦ 1 2.5 2 ¦ feedback is subtracted",
        "'#,b0,b1,b2,a1,a2⏎1,1,2,1,-0.5,0.25' ¦ 1 2.5 2 ¦ ''",
        "'# stage b0 b1 b2 a1 a2⏎1,1,2,1,-0.5,0.25' ¦ 1 2.5 2 ¦ ''",
        ",b0,b1,b2,a0,a1,a2⏎0,1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ ''",
        ",0,1,2,3,4,5⏎0,1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ 1 section(s)",
        "a_0,a_1,a_2,b_0,b_1,b_2⏎1,-0.5,0.25,2,4,2 ¦ 2 5 4 ¦ ''",
        "b0,b1,b2,-a1,-a2⏎1,2,1,0.5,-0.25 ¦ 1 2.5 2 ¦ ''",
        "b0,b1,b2,a0,-a1,-a2⏎1,2,1,1,0.5,-0.25 ¦ 1 2.5 2 ¦ ''",
        "b0,b1,b2,a1,a2,gain⏎1,2,1,-0.5,0.25,2 ¦ 2 5 4 ¦ not in dB",
        "b(1),b(2),b(3),a(1),a(2),a(3)⏎1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ ''",
        "type;B0;B1;B2;A0;A1;A2⏎low;1;2;1;1;-0,5;0,25 ¦ 1 2.5 2 ¦ headed type",
        "b0,b1,b2,b3,b4,b5⏎1,2,3,1,0.5,0.25 ¦ 1 2 3 ¦ ''",
        "b,a⏎1,1⏎2,-0.5⏎1,0.25 ¦ 1 2.5 2 ¦ a numerator and a denominator",
        "Var1,Var2,Var3,Var4,Var5,Var6⏎2,4,2,2,-1,0.5 ¦ 1 2.5 2 ¦ a0 is not 1",
        "1 2 1 1 -0.5 0.25 ¦ 1 2.5 2 ¦ read as 1 section(s), each a row b0 b1 b2 a0 a1 a2",
        "0.75 -1.25 1.25 1.25 -1.25 0.75 ¦ 0.6 -0.4 0.24 ¦ a0 is not 1",
        "K-weighting of order 2, fs = 48000⏎1 2 1 1 -0.5 0.25 ¦ 1 2.5 2 ¦ line 1",
        "Sections of my low pass filter⏎1 2 1 1 -0.5 0.25 ¦ 1 2.5 2 ¦ 1 section(s)",
        "'# columns: b0 b1 b2 a0 a1 a2⏎# ripple = 0.5⏎1 2 1 1 -0.5 0.25' ¦ 1 2.5 2 ¦ comments",
        "'# b0, b1, b2, a0, a1, a2⏎1 2 1 1 -0.5 0.25' ¦ 1 2.5 2 ¦ ''",
        "Designed with SciPy 1.11⏎1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ line 1",
        "sos_v1.2⏎1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ line 1",
        "lowpass_0.25⏎1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ line 1",
        "Row,b0,b1,b2,a1,a2⏎low,1,2,1,-0.5,0.25⏎flat,2,0,0,0,0 ¦ 2 5 4 ¦ headed Row",
        "Lowpass at 0.25⏎1,2,1,1,-0.5,0.25 ¦ 1 2.5 2 ¦ line 1",
        "* Saved by REW V5.20⏎0.5⏎0.25⏎-1 ¦ 0.5 0.25 -1 ¦ of 3 taps",
        "h0,h1,h2,h3,h4,h5⏎1,2,3,1,0.5,0.25 ¦ 1 2 3 ¦ of 6 taps",
        "type,b0,b1,b2,a1,a2⏎low,1,2,1,-0.5,0.25⏎flat,2,0,0,0,0 ¦ 2 5 4 ¦ headed type",
        "h1,h2,h3,h4⏎1,0,3, ¦ 1 0 3 ¦ of 3 taps",
        "1,2,1,,1,-0.5,0.25 ¦ 1 2.5 2 ¦ 1 section(s)",
        "0.5⏎0.25⏎-1⏎2 ¦ 0.5 0.25 -1 ¦ an impulse response of 4 taps",
        "tap,⏎1,⏎2,⏎3, ¦ 1 2 3 ¦ of 3 taps",
        "1,⏎2,⏎3, ¦ 1 2 3 ¦ of 3 taps",
        "h⏎1,⏎2,5⏎3, ¦ 1 2.5 3 ¦ of 3 taps",
        "b,a⏎1,1⏎3,-0.5⏎2,0 ¦ 1 3.5 3.75 ¦ a numerator and a denominator",
        "time,h⏎0,0.5⏎0.00002,0.25⏎0.00004,-1⏎0.00006,1⏎0.00008,1⏎0.00010,1⏎0.00013,1 ¦ 0.5 0.25 -1 ¦ of 7 taps",
        "n,h,notes⏎0,0.5,peak⏎1,0.25,⏎2,-1,checked ¦ 0.5 0.25 -1 ¦ headed notes",
        "h,note⏎1,⏎2,⏎3, ¦ 1 2 3 ¦ of 3 taps",
        "n,h⏎0,0.5⏎1,0.25⏎2,-1 ¦ 0.5 0.25 -1 ¦ of 3 taps",
        "time;h⏎0;0,5⏎0,001;0,25⏎0,002;-1 ¦ 0.5 0.25 -1 ¦ of 3 taps",
        "h⏎1⏎2⏎1⏎1⏎-0.5⏎0.25 ¦ 1 2 1 ¦ of 6 taps"
      })
  void aTableIsReadByItsHeadingsOrSaysHowItWasRead(String text, String response, String said)
      throws IOException {
    assertGives(response, said, run(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "a_0,a_1,a_2,b_0,b_1,b_2⏎1,-0.5,0.25,1,2,1 ¦ numerator first",
        "a0,a1,a2,b1,b2⏎1,2,1,-0.5,0.25 ¦ numerator first",
        "b0,b1,b2,a1,a2,shift⏎1,2,1,-0.5,0.25,1 ¦ \"shift\" is not understood",
        "b0,b1,b1,a0,a1,a2⏎1,2,1,1,-0.5,0.25 ¦ two columns",
        "freq,mag⏎10,0.5⏎20,0.25⏎40,0.1 ¦ \"freq\" is not understood",
        "1,1,2,1,-0.5,0.25⏎2,1,2,1,-0.4,0.5 ¦ count the sections",
        "0.0013 0.0064 0.0128 0.0128 0.0064 0.0013⏎1 -2.9754 3.806 -2.5453 0.8811 -0.1254 ¦ or b and a",
        "0.1 0.15 0.25 0.25 0.15 0.1 ¦ a section or taps",
        "0.1 0.2 0.3 0.25 0.1 0.05 ¦ a section or taps",
        "1 5 10 10 5 1 ¦ a section or taps",
        "1 1 1 1 1 1 ¦ a section or taps",
        "1⏎2⏎1⏎1⏎-0.5⏎0.25 ¦ a section or taps",
        "0.25,1⏎0.5,-0.5⏎0.25,0.25 ¦ b and a, or two",
        "b,1,2,1,1,0.5,0.25⏎a,1,0.1,0.1,1,0.1,0.1 ¦ headings of their columns",
        "b0 = 1⏎b1 = 2⏎a1 = 0.5 ¦ headings of their columns",
        "h⏎1,2,1,1,0.5,0.25 ¦ speaks of taps",
        "'# FIR taps⏎1,2,1,1,0.5,0.25' ¦ speaks of taps",
        "h⏎0.5⏎0.25⏎3 taps ¦ labels",
        "h =⏎⏎   1.0e-03 *⏎⏎    0.5000⏎    0.2500 ¦ a factor",
        "channel,b0,b1,b2,a1,a2⏎L,1,2,1,-0.5,0.25⏎R,1,2,1,-0.5,0.25 ¦ column 1",
        "b0,b1,b2,a1,a2,enabled⏎1,2,1,-0.5,0.25,TRUE⏎1,2,1,-0.5,0.25,FALSE ¦ column 6",
        "0 0.5⏎2.0833333e-05 0.25⏎4.1666667e-05 0.125 ¦ the time",
        "0,0.5⏎2.1e-05,0.25⏎4.2e-05,0.125⏎6.3e-05,0⏎8.3e-05,0⏎0.000104,0 ¦ the time",
        "tau,h⏎0,0.5⏎0.001,0.25⏎0.002,-0.125 ¦ the time",
        "x,h⏎-1,0.5⏎0,0.25⏎1,-0.125 ¦ counts the rows",
        "gain_0.5⏎1,2,1,1,-0.5,0.25 ¦ line 1",
        "h0,h1,h2⏎1,,3 ¦ column 2 has no number; write 0",
        "h0,h1,h2⏎,2,3 ¦ column 1 has no number; write 0",
        "h0,h1,h2⏎n/a,2,3 ¦ column 1 holds \"n/a\", but h0 needs a number",
        "1,,3,4 ¦ column 2 has no number; write 0",
        "b,a⏎,1⏎,-0.5 ¦ column 1 has no number; write 0",
        "n,h⏎0,⏎1,⏎2, ¦ column 2 has no number",
        "tap;left;right⏎1;;⏎2;;⏎3;; ¦ column 2 has no number",
        "n,h⏎0,n/a⏎1,n/a⏎2,n/a ¦ column 2",
        "t,h⏎0,⏎1,⏎2, ¦ headed as time",
        "L,R⏎0.5,⏎0.25, ¦ column 2 has no number",
        "b0,b1,b2,a0,a1,a2⏎1,0,0,1,-0.5,O.25 ¦ a2 needs a number",
        "b0,b1,b2,a1,a2⏎1,0,0,-0.5,1/4 ¦ a2 needs a number",
        "b0,b1,b2,a0,a1,a2,gain⏎1,0,0,1,-0.5,0,1/2 ¦ gain needs a number",
        "h0,h1,h2⏎0.5,0.25,#DIV/0! ¦ h2 needs a number",
        "b,a⏎0.5,one⏎0.25,one ¦ a needs a number",
        "0.5,0.25,O.125 ¦ column 3 holds \"O.125\"",
        ",h⏎0,0.5⏎1,0.25⏎3,0.125 ¦ should count the taps",
        "0,0.5⏎1,0.25⏎3,0.125 ¦ should count the taps",
        "delay,h⏎0,0.5⏎100,0.25⏎250,0.125 ¦ should count the taps",
        "offset,h⏎0,0.5⏎2,0.25⏎1,0.125 ¦ should count the taps",
        "n,u,v,w,x,y⏎0,.5,.5,.5,.5,.5⏎2,.5,.5,.5,.5,.5 ¦ should count the taps",
        "b_coeffs,a_coeffs⏎0.2,1⏎0.4,-0.5⏎0.2,0.25 ¦ head them b and a",
        "feedforward,feedback⏎1,1⏎2,-0.5⏎1,0.25 ¦ head them b and a",
        "h⏎O.5⏎0.25⏎-0.125 ¦ \"O.5\" is not understood",
        "l.5⏎0.25⏎-0.125 ¦ \"l.5\" is not understood",
        "stage,b0,b1,b2,a1,a2⏎1,1,2,1,-0.5,0.25⏎3,1,2,1,-0.5,0.25 ¦ should count the rows",
        "name,value⏎fc,100⏎q,0.7 ¦ labels",
        "n,b,a⏎1,0.25,-0.5⏎0,0.5,1 ¦ should count the taps",
        "time,h⏎0,0.5⏎0.001,0.25⏎0.003,0.125 ¦ rise in equal steps",
        "time,h⏎0.002,0.125⏎0.001,0.25⏎0,0.5 ¦ rise in equal steps",
        "time,b,a⏎1,0.25,-0.5⏎0,0.5,1 ¦ rise in equal steps",
        "h0,h2,h3⏎1,3,4 ¦ a column for every tap",
        "h2,h1,h0⏎3,2,1 ¦ in the order h0 h1 h2",
        "b,a⏎1,1⏎2,-0.5⏎3, ¦ 0 for a filter",
        "b,a⏎1,1⏎,-0.5⏎,0.25 ¦ fill each of its cells",
        "n,h⏎0,0.5⏎1,0.3⏎3,0.2 ¦ should count the taps",
        "lag,h⏎2,0.2⏎0,0.5⏎1,0.3 ¦ should count the taps",
        "b0,b1,b2,a0,a1,a2⏎1,,1,1,-0.5,0 ¦ no empty column",
        "fc,100⏎q,0.7 ¦ labels",
        "g=0.0354⏎1 2 1 1 -0.5 0.25 ¦ line 1: a gain",
        "1 2 1 1 -0.5 0.25⏎g=0.0354 ¦ line 2: a gain",
        "1;2;1;1;-0,5;0,25⏎Gain;0,0354 ¦ line 2: a gain",
        "'# k = 3.54e-2⏎1 2 1 1 -0.5 0.25' ¦ line 1: a gain",
        "Preamp: -6 dB⏎1 2 1 1 -0.5 0.25 ¦ no part of the table",
        "Faktor 0.0354⏎1 2 1 1 -0.5 0.25 ¦ no part of the table",
        "0.0354⏎b0 b1 b2 a0 a1 a2⏎1 2 1 1 -0.5 0.25 ¦ no part of the table",
        "% Generated by MATLAB⏎SOS Matrix:⏎1 2 1 1 -0.5 0.25⏎⏎Scale Values:⏎0.0354 ¦ fdatool",
        "biquad1,⏎b0=1,⏎b1=2,⏎b2=1,⏎a1=0.5,⏎a2=-0.25 ¦ miniDSP"
      })
  void whatIsNotUnderstoodIsRefused(String text, String said) throws IOException {
    Shell.Result result = run(text);
    assertTrue(result.code() == 1 && result.err().contains(said), result::toString);
  }

  @Test
  void pandasIndexIsLeftOutWithNoWarningThatItIsASignal() throws IOException {
    Shell.Result result = run(",h⏎0,0.5⏎1,0.25⏎2,0.125");
    assertGives("0.5 0.25 0.125", "of 3 taps", result);
    assertFalse(result.err().contains("taken as a signal"), result::toString);
  }

  @ParameterizedTest
  @CsvSource({"'b_q14,a_q14⏎', true", "'', true", "'left,right⏎', false"})
  void twoShortColumnsGetAWarningUnlessTheyAreHeadedAsChannels(String heading, boolean warned)
      throws IOException {
    Path filter = shell.text("filter.txt", (heading + "4,8⏎2,-4⏎3,1").replace('⏎', '\n'));
    Shell.Result result = shell.attempt(filter, shell.text("u.txt", "1 1\n0 0\n0 0\n"));
    assertTrue(
        result.code() == 0 && result.err().contains("may be a transfer function") == warned,
        result::toString);
  }

  private Path sectionsWith(String name) throws IOException {
    byte[] sos = Npy.of("1, 6", 1, 2, 1, 1, -0.5, 0.25);
    return shell.save("s.npz", Npy.zip(false, Map.of("sos", sos, name, Npy.of("2,", 0.5, 4))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"g", "G", "ScaleValues"})
  void matlabsGainIsApplied(String name) throws IOException {
    assertGives("2 5 4", "--ignore " + name, shell.attempt(sectionsWith(name), impulse));
  }

  @ParameterizedTest
  @ValueSource(strings = {"k", "gain"})
  void whatMayBeAGainIsNeverLeftOutUnasked(String name) throws IOException {
    Shell.Result result = shell.attempt(sectionsWith(name), impulse);
    assertTrue(result.code() == 1 && result.err().contains("may be the gain"), result::toString);
    assertGives("1 2.5 2", "", shell.attempt(sectionsWith(name), impulse, "--ignore", name));
  }

  @Test
  void anArrayOfSixColumnsHoldsSections() throws IOException {
    Path sos = shell.save("s.npy", Npy.of("1, 6", 1, 2, 1, 1, -0.5, 0.25));
    assertGives("1 2.5 2", "1 section(s)", shell.attempt(sos, impulse));
  }

  @Test
  @Tag("slow")
  void aRandomFilterInAnyDialectGivesItsResponseOrTheOptionThatSettlesItIsNamed()
      throws IOException {
    Random random = new Random(33);
    int unaided = 0;
    int trials = Integer.getInteger("cascade.tables", 600) / 3;
    for (int trial = 0; trial < trials; trial++) {
      RandomFilter filter = new RandomFilter(random);
      Shell.Result result = run(filter.text());
      if (result.code() == 0) {
        unaided++;
      } else {
        assertTrue(result.err().contains("is ambiguous"), filter.text() + result);
        result = run(filter.text(), filter.options());
      }
      assertEquals(0, result.code(), filter.text() + result);
      assertArrayEquals(filter.response(), Npy.read(shell.output()), CLOSE, filter.text());
    }
    assertTrue(unaided > 0.8 * trials, "read without an option: " + unaided);
  }
}
