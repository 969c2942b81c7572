package io.ssmcascade.machine;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The one place that chooses between the vector and the scalar path, once per JVM. */
public final class Platform {
  private static final Choice CHOICE = choose();

  /** The vector width in bits, or 0 on the scalar path. */
  public static final int BITS = CHOICE.bits();

  /** Whether products use fused multiply-add. Without the instruction it runs on BigDecimal. */
  public static final boolean FMA =
      !"false".equals(property("cascade.fma")) && "true".equals(option("UseFMA", "false"));

  /** Why this path was chosen and, for the scalar path, the fix. */
  public static final String REASON = CHOICE.reason();

  /**
   * Whether tiles may fill 32 vector registers, and not 16. Without FMA those are too large for C1.
   */
  public static final boolean MANY_REGISTERS =
      FMA && (BITS == 512 || (BITS > 0 && "aarch64".equals(property("os.arch"))));

  /** Whether C2 compiles vectors narrower than the machine's. For SVE on JDK 17 it does not. */
  public static final boolean NARROW_VECTORS =
      Runtime.version().feature() > 17 || option("UseSVE", "0").equals("0");

  /** Whether C2 compiles a shuffle of lanes. It does not there either, nor on x86 without AVX. */
  public static final boolean SHUFFLES = NARROW_VECTORS && !option("UseAVX", "").equals("0");

  /**
   * Whether C2 merges the range checks of neighbouring entries before it moves them out of a loop.
   * JDK 25 moves each one.
   */
  public static final boolean MERGES_CHECKS_FIRST = Runtime.version().feature() == 17;

  /** Rows that the scalar tile computes together. */
  static final int SCALAR_LANES = 4;

  private record Choice(int bits, String reason) {}

  private Platform() {}

  /** Returns the rows in one vector, for elements of the given size. */
  public static int lanes(int elementBytes) {
    return BITS == 0 ? SCALAR_LANES : BITS / Byte.SIZE / elementBytes;
  }

  /** Returns the time that the JVM's compilers have taken, or 0 where it does not tell. */
  public static long compilerMillis() {
    CompilationMXBean compiler = BITS == 0 ? null : ManagementFactory.getCompilationMXBean();
    return compiler != null && compiler.isCompilationTimeMonitoringSupported()
        ? compiler.getTotalCompilationTime()
        : 0;
  }

  private static Choice choose() {
    String asked = property("cascade.vectorBits");
    if (asked.equals("0")) {
      return new Choice(0, "-Dcascade.vectorBits=0 asks for it; remove the property");
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return fallBack("the Vector API is not loaded; add --add-modules jdk.incubator.vector");
    }
    if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
      return fallBack(
          "this runtime lacks jdk.management, which tells what compiler it has; add that module");
    }
    if (option("UseCompiler", "").isEmpty()) {
      return fallBack(
          "this JVM does not show HotSpot's options, so its compiler is unknown; use HotSpot");
    }
    if (option("UseJVMCICompiler", "false").equals("true")) {
      return fallBack(
          "the compiler is Graal, which boxes these kernels' vectors; use C2, with -XX:-UseJVMCICompiler");
    }
    if (!hasC2()) {
      return fallBack(
          "the C2 compiler is off or absent; use a HotSpot server JVM without -Xint or"
              + " -XX:TieredStopAtLevel");
    }
    int widest = Math.min(512, VectorWidth.preferred());
    if (widest < 128) {
      return fallBack("the JVM offers no 128-bit vectors; remove any -XX:MaxVectorSize flag");
    }
    if (List.of("128", "256", "512").contains(asked) && Integer.parseInt(asked) <= widest) {
      return new Choice(Integer.parseInt(asked), "-Dcascade.vectorBits asks for it");
    }
    String reason = "the widest that this CPU and JVM offer";
    if (!mayRead("cascade.vectorBits")) {
      reason += "; a security manager hides the cascade.* properties, so they have no effect";
    }
    if (!asked.isEmpty()) {
      reason += "; -Dcascade.vectorBits=" + asked + " is not one of their widths";
      warn("Cascade uses " + widest + "-bit vectors, " + reason);
    }
    return new Choice(widest, reason);
  }

  private static boolean hasC2() {
    boolean tiered = option("TieredCompilation", "false").equals("true");
    return option("UseCompiler", "false").equals("true")
        && !option("MaxVectorSize", "").isEmpty()
        && !option("CompilationMode", "").equals("quick-only")
        && !option("NeverActAsServerClassMachine", "false").equals("true")
        && (!tiered || option("TieredStopAtLevel", "4").equals("4"));
  }

  private static Choice fallBack(String reason) {
    warn("Cascade runs its slower scalar path: " + reason);
    return new Choice(0, reason);
  }

  private static void warn(String message) {
    System.getLogger("io.ssmcascade").log(System.Logger.Level.WARNING, message);
  }

  /** Returns a system property, or nothing if it is unset or may not be read. */
  public static String property(String name) {
    return mayRead(name) ? System.getProperty(name, "") : "";
  }

  private static boolean mayRead(String name) {
    try {
      return System.getProperty(name, "") != null;
    } catch (SecurityException forbidden) {
      return false;
    }
  }

  private static String option(String name, String otherwise) {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm == null ? otherwise : vm.getVMOption(name).getValue();
    } catch (IllegalArgumentException | SecurityException | LinkageError notHotSpot) {
      return otherwise;
    }
  }
}
