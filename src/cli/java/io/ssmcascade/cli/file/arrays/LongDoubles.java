package io.ssmcascade.cli.file.arrays;

import io.ssmcascade.cli.data.BadFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads the long doubles of one array, in x86's 80-bit format. The same dtype means IEEE binary128
 * on ARM, which is refused. NumPy leaves x86's padding unset, so that one value may look like
 * either, and only the whole array tells.
 */
final class LongDoubles {
  private static final int BIAS = 0x3fff;

  /** A number in double's range has an exponent this near the bias, in either format. */
  private static final int RANGE = 1100;

  /** One binary128 value in thirty also makes sense on x86, but hardly this many and no misfit. */
  private static final int CONVINCING = 4;

  private final Object file;
  private long sensible;
  private boolean someOnlyAsQuad;
  private boolean someNotAsQuad;

  LongDoubles(Object file) {
    this.file = file;
  }

  double get(ByteBuffer bytes, int at, int width) throws BadFile {
    boolean little = bytes.order().equals(ByteOrder.LITTLE_ENDIAN);
    long digits = bytes.getLong(little ? at : at + width - 8);
    short top = bytes.getShort(little ? at + 8 : at + width - 10);
    int exponent = top & 0x7fff;
    if (exponent != 0 && digits >= 0) {
      throw refusal();
    }
    int quadExponent = bytes.getShort(little ? at + width - 2 : at) & 0x7fff;
    boolean asQuad = width == 16 && Math.abs(quadExponent - BIAS) < RANGE;
    boolean asX86 = Math.abs(exponent - BIAS) < RANGE || exponent == 0x7fff;
    sensible += asX86 ? 1 : 0;
    someOnlyAsQuad |= asQuad && !asX86;
    someNotAsQuad |= asX86 && !asQuad;
    double size =
        exponent == 0x7fff
            ? digits << 1 == 0 ? Double.POSITIVE_INFINITY : Double.NaN
            : Math.scalb((double) (digits >>> 1 | (digits & 1)), exponent - BIAS - 62);
    return top < 0 ? -size : size;
  }

  /** After the last value, refuses an array that makes more sense in the other format. */
  void finish() throws BadFile {
    if (someOnlyAsQuad && !someNotAsQuad && sensible < CONVINCING) {
      throw refusal();
    }
  }

  private BadFile refusal() {
    return new BadFile(
        file, "its long doubles are not in the x86 format; convert with x.astype(float)");
  }
}
