package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Fork;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JMH running one benchmark in a fork of its own, whose iterations wait at a {@link Turnstile}. */
final class JmhSide implements Side {
  private final String name;
  private final Path folder = Files.createTempDirectory("gate");
  private final Path socket = folder.resolve("socket");
  private final Path log = folder.resolve("log");
  private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
  private final Process jmh;
  private @Nullable SocketChannel fork;
  private long pid;

  JmhSide(Path jar, JmhField.Case benchmark, List<String> flags, int warmSeconds)
      throws IOException {
    name = benchmark.name();
    server.bind(UnixDomainSocketAddress.of(socket));
    List<String> command =
        new ArrayList<>(List.of(Fork.JAVA, Fork.MODULE, "-Djmh.ignoreLock=true"));
    command.addAll(flags);
    command.addAll(
        List.of(
            "-cp",
            jar + File.pathSeparator + Fork.TARGET.resolve("classes"),
            "org.openjdk.jmh.Main"));
    command.add("^" + Pattern.quote(benchmark.method()) + "$");
    // Short warm-up iterations, so that the code round the loop is compiled as well.
    command.addAll(
        List.of(
            ("-f 1 -wf 0 -foe true -bm avgt -tu ns -i 1000000 -si false -w 100ms -wi "
                    + 10 * warmSeconds
                    + " -r "
                    + TURN_MILLIS
                    + "ms")
                .split(" ")));
    command.addAll(List.of("-prof", Turnstile.class.getName() + ":" + socket));
    benchmark.parameters().forEach(parameter -> command.addAll(List.of("-p", parameter)));
    jmh =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    // A fork that fails never connects.
    jmh.onExit()
        .thenRun(
            () -> {
              try {
                server.close();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  @Override
  public List<String> contests() throws IOException {
    try {
      if (fork == null) {
        fork = server.accept();
        pid = new DataInputStream(Channels.newInputStream(fork)).readLong();
      }
      return List.of(name);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public long pid() {
    return pid;
  }

  @Override
  public double time(String contest) throws IOException {
    try {
      Channels.newOutputStream(Objects.requireNonNull(fork)).write(0);
      return new DataInputStream(Channels.newInputStream(fork)).readDouble();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private IOException failure(IOException cause) throws IOException {
    jmh.onExit().completeOnTimeout(jmh, 5, TimeUnit.SECONDS).join();
    return new IOException(name + " failed:\n" + Files.readString(log), cause);
  }

  @Override
  public void close() throws IOException {
    jmh.descendants().forEach(ProcessHandle::destroyForcibly);
    jmh.destroy();
    jmh.onExit().join();
    server.close();
    if (fork != null) {
      fork.close();
    }
    for (Path path : List.of(socket, log, folder)) {
      Files.deleteIfExists(path);
    }
  }
}
