package io.ssmcascade.bench.peer;

import com.sun.jna.NativeLibrary;
import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.MissingPeer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A C driver under native-notes, compiled for this processor on first use. */
enum Driver {
  RECURRENCE("install gcc", "-ldl"),
  SLICOT("install gcc and libslicot-dev", "-lslicot"),
  OVERLAP_SAVE("install gcc and libfftw3-dev", "-lfftw3", "-lfftw3f"),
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

  private final String remedy;
  private final List<String> libraries;

  Driver(String remedy, String... libraries) {
    this.remedy = remedy;
    this.libraries = List.of(libraries);
  }

  com.sun.jna.Function function(Class<?> type, String name) {
    return LOADED.computeIfAbsent(name() + type, key -> compile(type)).getFunction(name);
  }

  private NativeLibrary compile(Class<?> type) {
    String name = name().toLowerCase(Locale.ROOT);
    String library = Fork.TARGET.resolve(name + "-" + type + ".so").toAbsolutePath().toString();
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
    String home = this == OVERLAP_SAVE ? FFTW_HOME : this == XSMM ? XSMM_HOME : "";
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
