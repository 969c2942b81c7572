import io.ssmcascade.kernel.filter.DoubleFilterTiles;
import io.ssmcascade.kernel.filter.FloatFilterTiles;
import io.ssmcascade.machine.Warmup;
import java.util.ArrayList;
import java.util.List;

/** Has C2 compile each tile whose name matches, and says when it has. See {@code check-tiles}. */
final class WarmTiles {
  private WarmTiles() {}

  public static void main(String[] args) {
    List<Warmup> slots = new ArrayList<>(DoubleFilterTiles.withAllOthers());
    slots.addAll(FloatFilterTiles.withAllOthers());
    for (Warmup slot : slots) {
      if (slot.toString().matches(".*(?:" + args[0] + ").*")) {
        boolean compiled = slot.warmNow(System.nanoTime() + 20_000_000_000L);
        System.out.println("\n" + (compiled ? "TILE " : "COLD ") + slot);
      }
    }
  }
}
