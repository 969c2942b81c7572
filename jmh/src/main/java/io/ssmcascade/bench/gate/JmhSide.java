package io.ssmcascade.bench.gate;

import io.ssmcascade.bench.measure.Fork;
import io.ssmcascade.bench.measure.Text;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.URLEncoder;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
    command.addAll(List.of("-cp", jar + File.pathSeparator + guests(), JmhHost.class.getName()));
    Stream.concat(
            Stream.of(benchmark.method(), "" + socket, "" + warmSeconds, "" + TURN_MILLIS),
            benchmark.parameters().stream())
        .forEach(argument -> command.add(URLEncoder.encode(argument, StandardCharsets.UTF_8)));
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

  /** Returns a class path with our classes that join the user's, and none of our libraries. */
  private Path guests() throws IOException {
    Path classes = folder.resolve("classes");
    for (Class<?> guest : List.of(JmhHost.class, Turnstile.class, Lull.class)) {
      Path file = classes.resolve(guest.getName().replace('.', '/') + ".class");
      Files.createDirectories(file.getParent());
      try (InputStream code = guest.getResourceAsStream("" + file.getFileName())) {
        Files.copy(Objects.requireNonNull(code), file);
      }
    }
    return classes;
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
    return new IOException(Text.printable(name) + " failed:\n" + Files.readString(log), cause);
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
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path path : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
