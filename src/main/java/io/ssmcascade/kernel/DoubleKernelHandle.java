package io.ssmcascade.kernel;

import io.ssmcascade.machine.Shape;
import io.ssmcascade.machine.Warmup;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One tile of one shape, with its scalar twin, which does the work until C2 has compiled the tile.
 * Each kind of tile has a subclass, which is also that twin.
 *
 * <p>Every output of every tile is a sum of multiply-adds in a fixed order. Its bits therefore do
 * not depend on the shape, or on whether the twin stands in, which makes cold JVMs, streams and
 * threads repeat the result of one call.
 *
 * @param <T> the call that the tile and its twin share
 */
public abstract class DoubleKernelHandle<T> extends Warmup {
  protected final Shape shape;
  private final Class<T> call;
  private final String code;
  private @Nullable T tile;

  /**
   * {@code code} starts the names of the classes that the build derives from the kind's template.
   */
  protected DoubleKernelHandle(Class<T> call, String code, Shape shape) {
    this.call = call;
    this.code = code;
    this.shape = shape;
  }

  /**
   * Returns a handle for each tile of this package that this machine uses, for tests and for
   * reading C2's code.
   */
  public static List<DoubleKernelHandle<?>> all() {
    List<DoubleKernelHandle<?>> handles = new ArrayList<>(DoubleDenseTiles.all());
    handles.addAll(DoubleSmallDenseTiles.samples());
    handles.addAll(DoublePaddedDenseTiles.inUse());
    handles.addAll(DoubleToeplitzTiles.all());
    handles.addAll(DoubleRowTiles.all());
    handles.addAll(DoubleBandTiles.all());
    handles.addAll(DoublePairedBandTiles.all());
    handles.addAll(DoubleDiagonalTiles.inUse());

    return handles;
  }

  /** Returns the tile for a job of this many multiply-adds, or its twin. */
  public final T forWork(long work) {
    return isCompiled(work) ? tile() : twin();
  }

  /** Returns the scalar code. */
  public abstract T twin();

  /** Returns the vector code, which is made when it is first needed. */
  final T tile() {
    T known = tile;
    return known != null ? known : make();
  }

  private synchronized T make() {
    T made = tile;
    try {
      made =
          made != null
              ? made
              : call.cast(TileCode.tile(call, code.concat(String.valueOf(shape.vectors())), shape));
    } catch (IOException | ReflectiveOperationException | SecurityException unavailable) {
      System.getLogger("io.ssmcascade")
          .log(System.Logger.Level.WARNING, "Cascade runs a scalar twin for " + this, unavailable);
      made = twin();
    }
    tile = made;
    return made;
  }

  /**
   * Runs a small job on the tile or its twin, for warming and for tests. The sizes from 0 to 24
   * must together take every path through the tile, since C2 compiles only the paths that it has
   * seen.
   */
  public abstract void exercise(T either, int size, double[] in, double[] out);

  @Override
  protected final void exercise(boolean scalar, int size) {
    exercise(scalar ? twin() : tile(), size, DoubleKernels.IDLE, DoubleKernels.SINK);
  }

  @Override
  public final String toString() {
    return code + " " + shape;
  }
}
