package io.ssmcascade.bench.peer;

import com.sun.jna.NativeLibrary;
import io.ssmcascade.VectorPath;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.MissingPeer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A C driver under native-notes, compiled for this processor on first use. */
enum Driver {
  RECURRENCE("install gcc", "-ldl"),
  SLICOT("install gcc and libslicot-dev", "-lslicot"),
  OVERLAP_SAVE("install gcc and libfftw3-dev", "-lfftw3", "-lfftw3f"),
  PARTITIONED("install gcc and libfftw3-dev", "-lfftw3", "-lfftw3f"),
  BAND("install gcc"),
  XSMM(
      "install gcc and libxsmm-dev",
      "-Wl,--exclude-libs,ALL",
      "-lxsmm",
      "-lpthread",
      "-ldl",
      "-lm"),
  TILE("install gcc; it also needs a processor with AVX-512");

  private static final Map<String, NativeLibrary> LOADED = new HashMap<>();

  /** The folder of an FFTW other than the system's, or nothing. */
  static final String FFTW_HOME = System.getenv().getOrDefault("FFTW_HOME", "");

  /** The same for libxsmm. */
  private static final String XSMM_HOME = System.getenv().getOrDefault("XSMM_HOME", "");

  private static final boolean X86 = System.getProperty("os.arch").matches("amd64|x86_64");

  private final String remedy;
  private final List<String> libraries;

  Driver(String remedy, String... libraries) {
    this.remedy = remedy;
    this.libraries = List.of(libraries);
  }

  /** Returns an option for each width of vector that gcc could use, up to ours. */
  static Stream<String> widths() {
    if (!X86) {
      return Stream.of("-ftree-vectorize");
    }
    return Stream.of(128, 256, 512)
        .filter(bits -> bits <= Math.max(128, VectorPath.bits()))
        .map(bits -> "-mprefer-vector-width=" + bits);
  }

  /** Returns a function of this driver, compiled with further options of gcc. */
  com.sun.jna.Function function(Class<?> type, String name, String... options) {
    String variant = type + String.join("", options);
    return LOADED
        .computeIfAbsent(name() + variant, key -> compile(type, variant, options))
        .getFunction(name);
  }

  private NativeLibrary compile(Class<?> type, String variant, String... options) {
    String name = name().toLowerCase(Locale.ROOT);
    String library = Fork.TARGET.resolve(name + "-" + variant + ".so").toAbsolutePath().toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                "gcc",
                "-O3",
                "-march=native",
                "-fopenmp-simd",
                "-shared",
                "-fPIC",
                type == float.class ? "-DSINGLE" : "-USINGLE",
                "-o",
                library,
                Fork.ROOT.resolve("native-notes/" + name + ".c").toString()));
    if (X86 && this != TILE) {
      // The compiler gets the vectors that we have.
      command.add(VectorPath.bits() == 512 ? "-mprefer-vector-width=512" : "-mno-avx512f");
    }
    command.addAll(List.of(options));
    String home = libraries.contains("-lfftw3") ? FFTW_HOME : this == XSMM ? XSMM_HOME : "";
    if (!home.isEmpty()) {
      command.addAll(
          List.of("-I" + home + "/include", "-L" + home + "/lib", "-Wl,-rpath," + home + "/lib"));
    }
    command.addAll(libraries);
    if (this == XSMM && home.isEmpty()) {
      // Version 1, which Debian has, needs stand-ins for BLAS.
      command.add("-lxsmmnoblas");
    }
    try {
      if (new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue() == 0) {
        return NativeLibrary.getInstance(library);
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      System.err.println(e);
    }
    throw new MissingPeer(remedy);
  }
}
