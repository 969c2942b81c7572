/**
 * Applies linear state-space systems to long signals. Run with {@code --add-modules
 * jdk.incubator.vector} for the vector path.
 */
module io.ssmcascade {
  requires jdk.management;
  requires static jdk.incubator.vector;
  requires static org.jspecify;
  // Only for the command line, which is not in the library's jar.
  requires static java.desktop;

  exports io.ssmcascade;
  exports io.ssmcascade.model;
  exports io.ssmcascade.operator;
}
