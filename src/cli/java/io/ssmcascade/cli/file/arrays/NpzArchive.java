package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.Archive;
import io.ssmcascade.cli.data.BadFile;
import io.ssmcascade.cli.data.Variable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A .npz file: a zip of .npy files, compressed or not. */
public final class NpzArchive implements Archive {
  private final Path file;
  private final ZipFile zip;

  public NpzArchive(Path file) throws IOException {
    this.file = file;
    try {
      zip = new ZipFile(file.toFile());
    } catch (ZipException | EOFException e) {
      String cause = String.valueOf(e.getMessage());
      throw new BadFile(
          file,
          cause.contains("compression method")
              ? "a zip compressed by bzip2, LZMA or another method that is not read; save it with numpy.savez or numpy.savez_compressed"
              : cause.contains("encrypted")
                  ? "an encrypted zip is not read"
                  : "this .npz is truncated or damaged");
    }
    if (zip.size() > 0 && names().isEmpty()) {
      String what =
          zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null
              ? "a spreadsheet or another office file is not read; save it as CSV"
              : "a zip with no .npy arrays in it is not read; unpack it" + hint();
      zip.close();
      throw new BadFile(file, what);
    }
  }

  @Override
  public List<String> names() {
    return zip.stream()
        .map(ZipEntry::getName)
        .filter(name -> name.endsWith(".npy"))
        .map(name -> name.substring(0, name.length() - 4))
        .toList();
  }

  @Override
  public Variable read(String name) throws IOException {
    return read(name, false);
  }

  /** Returns an array of any dimensions as one column in C order. */
  Variable flat(Path owner, String name) throws IOException {
    return names().contains(name) ? read(name, true) : require(owner, name);
  }

  /** Returns the letters of a short string. */
  String text(String name) throws IOException {
    try (InputStream in = zip.getInputStream(zip.getEntry(name + ".npy"))) {
      String all = new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1);
      return all.substring(all.lastIndexOf('\n') + 1).replace("\0", "");
    }
  }

  private Variable read(String name, boolean flat) throws IOException {
    ZipEntry entry = zip.getEntry(name + ".npy");
    String label = file + ", " + name;
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      Variable variable = NpyArray.read(label, in, entry.getSize(), flat);
      if (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc()) {
        throw new BadFile(label, "damaged: its checksum does not match");
      }
      return variable;
    } catch (ZipException | EOFException e) {
      throw new BadFile(label, "truncated or damaged");
    }
  }

  @Override
  public String hint() {
    if (zip.stream().anyMatch(entry -> entry.getName().endsWith(".pkl"))) {
      return "; pickled data, such as PyTorch's, is not read: save the arrays with numpy.savez";
    }
    return "; name the arrays, as in numpy.savez(name, A=A, B=B, C=C)";
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
