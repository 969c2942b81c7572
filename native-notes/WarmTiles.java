import io.ssmcascade.kernel.bank.DoubleAllTiles;
import io.ssmcascade.kernel.bank.FloatAllTiles;
import io.ssmcascade.machine.Warmup;
import java.util.ArrayList;
import java.util.List;

/** Has C2 compile each tile whose name matches, and says when it has. See {@code check-tiles}. */
final class WarmTiles {
  private WarmTiles() {}

  public static void main(String[] args) {
    List<Warmup> handles = new ArrayList<>(DoubleAllTiles.inUse());
    handles.addAll(FloatAllTiles.inUse());
    for (Warmup handle : handles) {
      if (handle.toString().matches(".*(?:" + args[0] + ").*")) {
        boolean compiled = handle.warmNow(System.nanoTime() + 20_000_000_000L);
        System.out.println("\n" + (compiled ? "TILE " : "COLD ") + handle);
      }
    }
  }
}
