package io.ssmcascade.cli;

import static io.ssmcascade.testing.Checks.assertAtMost;
import static io.ssmcascade.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.FloatCascade;
import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import io.ssmcascade.cli.file.Archives;
import io.ssmcascade.cli.file.ModelFile;
import io.ssmcascade.cli.file.arrays.NpyArray;
import io.ssmcascade.cli.file.series.TextOptions;
import io.ssmcascade.model.ContinuousSystem;
import io.ssmcascade.model.Discretization;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.model.Timing;
import io.ssmcascade.testing.DoubleValues;
import io.ssmcascade.testing.FloatValues;
import io.ssmcascade.testing.Plain;
import io.ssmcascade.testing.RealData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Published models and recorded signals, against outputs computed with SciPy. */
class RealDataTest {
  private static final String REFERENCES =
      """
      hippo100.npz, ecg, 0.0005, bilinear, hippo100-ecg
      build.mat, elcentro, 0.02, zoh, build-elcentro
      iss.mat, ecg3, 0.01, zoh, iss-ecg3
      heat-cont.mat, ecg, 0.01, zoh, heat-cont-ecg
      """;

  private final Shell shell;

  RealDataTest(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  @ParameterizedTest
  @CsvSource(textBlock = REFERENCES)
  void runMatchesTheReferenceInBothTypes(
      String model, String signal, String step, String method, String reference)
      throws IOException {
    double[] expected = Npy.read(RealData.file("expected/" + reference + ".npy"));
    Path modelFile = RealData.file("models/" + model);
    Path signalFile = RealData.file("signals/" + signal + ".npy");
    assertClose(
        expected,
        shell.run(modelFile, signalFile, "--dt", step, "--method", method),
        1e-10 * Plain.max(expected),
        model);
    assertClose(
        expected,
        shell.run(modelFile, signalFile, "--dt", step, "--method", method, "--float"),
        2e-5 * Plain.max(expected),
        model);
  }

  @ParameterizedTest
  @CsvSource(textBlock = REFERENCES)
  void theStagesAreAtMostOneAboveTheLeast(String model, String signal, double step, String method)
      throws IOException {
    StateSpace system =
        matrices(RealData.file("models/" + model))
            .discretize(method.equals("zoh") ? Discretization.ZOH : Discretization.BILINEAR, step);
    for (double tolerance : new double[] {1e-3, 1e-6, 1e-12}) {
      DoubleCascade plan = DoubleCascade.of(system, Accuracy.tolerance(tolerance));
      int ports = system.inputs() * system.outputs();
      double[] h = DoubleCascade.impulseResponse(system, 2 << plan.stages());
      double gain = sumFrom(h, 0, system.outputs());
      assertAtMost(tolerance * gain, plan.errorBound(), plan);
      assertAtMost(plan.errorBound(), sumFrom(h, ports << plan.stages(), system.outputs()), plan);
      assertTrue(
          sumFrom(h, ports << (plan.stages() - 2), system.outputs()) > tolerance * gain,
          plan::toString);
    }
  }

  private static ContinuousSystem matrices(Path file) throws IOException {
    return new ModelFile(file, null, Set.of(), true, new Messages())
        .read(new TextOptions(",", ".", 1))
        .continuous();
  }

  @ParameterizedTest
  @CsvSource({
    "workspace-eig.mat, e is ignored",
    "repeated-entries.mat, ''",
    "spare-capacity.mat, ''",
    "beside-ss-object.mat, ''",
    "struct.mat, ''",
    "v73.mat, ''"
  })
  void modelsAsPeopleSaveThemGiveOneResult(String name, String said) throws IOException {
    Path signal = RealData.file("saved/u.npy");
    double[] expected = shell.run(RealData.file("saved/clean.npz"), signal);
    Shell.Result result = shell.attempt(RealData.file("saved/" + name), signal);
    assertTrue(result.code() == 0 && result.err().contains(said), result::toString);
    // A sum of repeated entries may differ in its last bit.
    assertClose(expected, Npy.read(shell.output()), 64 * Math.ulp(Plain.max(expected)), name);
  }

  @Test
  void whatCouldBeMisreadGetsAMessage() {
    assertTrue(
        shell
            .attempt(RealData.file("saved/workspace-d.mat"), RealData.file("saved/u.npy"))
            .err()
            .contains("--ignore d"));
    assertTrue(
        shell
            .attempt(RealData.file("saved/clean.npz"), RealData.file("saved/binary128.npy"))
            .err()
            .contains("long doubles"));
  }

  private static double sumFrom(double[] h, int first, int outputs) {
    double[] sums = new double[outputs];
    for (int i = first; i < h.length; i++) {
      sums[i % outputs] += Math.abs(h[i]);
    }
    return Plain.max(sums);
  }

  @Test
  void theDiscreteHeatModelSatisfiesItsEquationWithTheMassMatrix() throws IOException {
    Path file = RealData.file("models/heat-disc.mat");
    double[] x = shell.run(file, shell.save("u.npy", Npy.of("2,", 1, 0)), "--states");
    try (Archive archive = Archives.open(file)) {
      double[][] e = archive.read("E").realPart().toRows();
      double[][] a = archive.read("A").realPart().toRows();
      double[] first = Arrays.copyOf(x, 200);
      double allowed = 200 * Math.ulp(810 * Plain.max(x));
      assertClose(
          Plain.column(archive.read("B").realPart().toRows(), 0),
          Plain.times(e, first),
          allowed,
          "E x0 = B");
      assertClose(
          Plain.times(a, first),
          Plain.times(e, Arrays.copyOfRange(x, 200, 400)),
          allowed,
          "E x1 = A x0");
    }
  }

  private static Variable array(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(RealData.file("npy/" + name + ".npy"));
    return NpyArray.read(name, new ByteArrayInputStream(bytes), bytes.length);
  }

  @Test
  void filesThatNumPyWroteAreRead() throws IOException {
    for (String type : List.of("float64", "int16", "uint8")) {
      assertClose(Plain.rows("0 1 2; 3 4 5"), array("data_" + type + "_2x3_corder").realPart(), 0);
    }
    for (String type : List.of("float64", "float32")) {
      assertClose(Plain.rows("0 2 4; 1 3 5"), array("data_" + type + "_2x3_forder").realPart(), 0);
    }
    assertClose(Plain.scalar(42), array("data_float64_scalar_corder").realPart(), 0);
    assertClose(Plain.rows("1; 1"), array("win64python2").realPart(), 0);
    assertEquals(Double.NEGATIVE_INFINITY, array("nans_inf").real().at(1, 0));
    assertThrows(BadFile.class, () -> array("data_float64_2x3x4_corder"));
    try (Archive archive = Archives.open(RealData.file("npy/py3-arr-savez-compressed.npz"))) {
      assertEquals(4, archive.read("x").realPart().rows());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a-weighting",
        "ecg-band",
        "alpha-band",
        "mains-stop",
        "rumble",
        "baseline",
        "butter4",
        "butter8",
        "elliptic8",
        "four-lags",
        "jordan",
        "biquads16"
      })
  void ordinaryFiltersMatchTheirExactResponse(String name) throws IOException {
    Path model = RealData.file("filters/" + name + ".npz");
    Path signal = RealData.file("signals/ecg.npy");
    double[] expected;
    try (Archive archive = Archives.open(model)) {
      expected = Plain.column(archive.read("reference").realPart().toRows(), 0);
    }
    double peak = Plain.max(expected);
    assertClose(
        expected,
        Plain.every(shell.run(model, signal, "--timing", "output-first"), 0, 16),
        1e-10 * peak,
        name);
    assertClose(
        expected,
        Plain.every(shell.run(model, signal, "--timing", "output-first", "--float"), 0, 16),
        2e-5 * peak,
        name);
    ContinuousSystem read = matrices(model);
    StateSpace system =
        StateSpace.of(read.a(), read.b(), read.c(), read.d()).withTiming(Timing.OUTPUT_FIRST);
    double[] u = Npy.read(signal);
    double[] y = DoubleValues.apply(DoubleCascade.of(system, Accuracy.tolerance(1e-12)), u);
    assertClose(expected, Plain.every(y, 0, 16), 1e-10 * peak, name);
    float[] single =
        FloatValues.apply(
            FloatCascade.of(system, Accuracy.tolerance(1e-6)), FloatValues.of(u.length, l -> u[l]));
    assertClose(expected, Plain.every(Plain.widen(single), 0, 16), 2e-5 * peak, name);
  }
}
