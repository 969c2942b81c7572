package io.ssmcascade.cli.data;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** A file that appears whole or not at all: it is written beside its target, then renamed. */
public final class OutputFile implements Closeable {
  /**
   * A long output goes to the disk while it is computed, so that little is left to wait for at the
   * end.
   */
  private static final int SYNC_BYTES = 1 << 24;

  private final Path target;
  private final Path partial;
  private final FileChannel channel;

  /** The bytes since the disk was last asked to catch up, and that request. */
  private long unsynced;

  private CompletableFuture<Boolean> syncing = CompletableFuture.completedFuture(true);

  private OutputFile(Path target) throws IOException {
    this.target = target;
    partial = target.resolveSibling(".cascade-" + UUID.randomUUID() + ".part");
    // This also runs when the JVM is interrupted or terminated.
    partial.toFile().deleteOnExit();
    channel = FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    // Before anything is written, so that what was private never becomes readable.
    if (Files.exists(target)
        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
    }
  }

  public static OutputFile create(Path path, List<Path> inputs) throws IOException {
    Path target = path.toAbsolutePath();
    if (Files.exists(target)) {
      if (!Files.isRegularFile(target)) {
        throw new BadFile(path, "the output must be a regular file, not a folder or a device");
      }
      for (Path input : inputs) {
        if (Files.isSameFile(target, input)) {
          throw new BadFile(path, "the output is also an input; choose another name");
        }
      }
      target = target.toRealPath();
    }
    Path folder = target.getParent();
    if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new BadFile(path, "the output's folder does not exist or cannot be written to");
    }
    return new OutputFile(target);
  }

  public void write(ByteBuffer bytes) throws IOException {
    unsynced += bytes.remaining();
    if (unsynced > SYNC_BYTES && syncing.getNow(false)) {
      unsynced = 0;
      syncing = CompletableFuture.supplyAsync(this::sync);
    }
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      throw new BadFile(target, "cannot write (" + e.getMessage() + ")");
    }
  }

  /** A failure is reported only once by the system, so it must be kept for {@link #commit}. */
  private boolean sync() {
    try {
      channel.force(false);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Moves to where the next bytes go. */
  public void seek(long position) throws IOException {
    channel.position(position);
  }

  public void commit() throws IOException {
    if (!syncing.join() || !sync()) {
      throw new BadFile(target, "cannot write (the disk did not take it)");
    }
    channel.close();
    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(partial);
  }
}
