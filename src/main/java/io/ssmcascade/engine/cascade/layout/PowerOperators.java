package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.bound.Growth;
import io.ssmcascade.bound.Window;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.PowerChain;
import io.ssmcascade.operator.Form;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.operator.Operator;
import io.ssmcascade.plan.Request;
import io.ssmcascade.realization.Dynamics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each power its operator, on demand, within an equal share of the error budget.
 *
 * <p>A lag passes each power at most twice, and products of exact powers are powers again. So with
 * K bounding every power's norm, errors e_n in the powers change a lag's response by at most about
 * 2·K²·‖C‖·‖B̄‖·Σe_n, and there are at most 2W lags.
 */
final class PowerOperators<O extends Operator> {
  /** Below this many states a dense product is faster than a compressed one. */
  private static final int LARGE = 256;

  /** Above this size, compressing the powers can take most of the time of planning. */
  private static final int HUGE = 512;

  /** K·Σe_n is kept below this, so the higher-order terms add at most twice this share. */
  private static final double FIRST_ORDER = 0.01;

  /**
   * States count as evenly scaled while ‖C‖·‖B̄‖ is within EVEN_PORTS of the gain, and no entry of
   * a power passes EVEN_ENTRIES. Both are fudges, which cost at most 10 and 4 bits of a double.
   */
  private static final double EVEN_PORTS = 1024;

  private static final double EVEN_ENTRIES = 16;

  private final Dynamics system;
  private final Request request;
  private final ElementType<O> element;
  private final @Nullable PowerChain diagonals;
  private final Map<Integer, O> operators = new HashMap<>();
  private final boolean mayRound;
  private final double share;

  /** How many of the lowest powers are the caller's own. */
  private int supplied;

  /** The effect on the output of a unit error in one power. */
  private final double leverage;

  /**
   * What the powers may add to the bound.
   *
   * @param amplification what other approximations may multiply their errors by
   */
  record Allowance(double budget, double amplification) {}

  PowerOperators(
      Dynamics system,
      Request request,
      ElementType<O> element,
      Window window,
      Allowance allowance) {
    double budget = allowance.budget();
    this.system = system;
    this.request = request;
    this.element = element;
    diagonals =
        system
            .system()
            .a()
            .diagonalPart()
            .map(part -> system.chain().alike(Dynamics.grid(part)))
            .orElse(null);
    Form form = request.form();
    if (form == Form.AUTO) {
      adopt(window.stages());
    }
    boolean named =
        form == Form.DPLR || form == Form.PLR || form == Form.WAVELET || form == Form.MULTIWAVELET;
    boolean automatic = form == Form.AUTO && (system.states() >= LARGE || diagonals != null);
    double ends =
        Norms.spectralBound(system.c())
            * Math.sqrt(system.inputs())
            * Norms.spectralBound(system.b());
    // Rounding is relative to a power's norm, which says little where the states are badly scaled.
    mayRound =
        named
            || (automatic
                && ends <= EVEN_PORTS * window.gain()
                && largestEntry(window.stages()) <= EVEN_ENTRIES);
    if (budget > 0 && ends > 0 && (named || automatic || form == Form.BANDED)) {
      int levels = Math.max(1, window.stages());
      double growth = Growth.bound(system, window.stages());
      leverage =
          (1 + 2 * FIRST_ORDER)
              * 2
              * growth
              * growth
              * ends
              * Math.scalb(2.0, Math.max(window.stages(), Window.SHORTEST_SPAN))
              * allowance.amplification();
      share = Math.min(budget / leverage, FIRST_ORDER / growth) / levels;
    } else {
      leverage = 0;
      share = 0;
    }
  }

  /** Returns the operator of Ā^(2^n). */
  O get(int n) {
    O known = operators.get(n);
    if (known == null) {
      known = compress(n);
      operators.put(n, known);
    }
    return known;
  }

  /** Returns what these powers add to the error bound. The rest is {@link #droppedAsRounding}. */
  double bound(int from, int to) {
    double error = 0;
    for (int n = from; n < to; n++) {
      error += n < supplied ? 0 : Math.min(share, get(n).error());
    }
    return error == 0 ? 0 : leverage * error;
  }

  /** Returns the sum of the norms that these powers drop past their shares. */
  double droppedAsRounding(int from, int to) {
    return IntStream.range(Math.max(from, supplied), to)
        .mapToDouble(n -> Math.max(0, get(n).error() - share))
        .sum();
  }

  /** Takes the caller's own operator, and as many squares of it as it offers. */
  private void adopt(int stages) {
    Optional<O> own = element.supplied(system.system().a());
    while (own.isPresent()) {
      O power = own.get();
      Check.range("rows of a supplied power", power.rows(), system.states(), system.states());
      Check.range("columns of a supplied power", power.columns(), system.states(), system.states());
      operators.put(supplied++, power);
      own = supplied > stages ? Optional.empty() : element.squared(power);
    }
  }

  private O compress(int n) {
    BandMatrix power = system.chain().fitting(n, element.precision());
    Matrix matrix = Dynamics.matrix(power);
    if (diagonals != null && Norms.max(diagonals.get(n)) <= element.precision().largest()) {
      matrix = matrix.withDiagonalPart(Dynamics.matrix(diagonals.get(n)));
    }
    // Below this a power is the noise of its own computation, or of its rounding to the type.
    double noise =
        Math.max(
            0x1p-50 * Norms.frobenius(power), element.precision().ulp() / 4 * Norms.max(power));
    // Compressing takes as long as m products, which the longest signal may never ask for.
    boolean idle =
        request.form() == Form.AUTO
            && diagonals == null
            && power.rows() > HUGE
            && !power.isBanded()
            && request.goal().maxLength() >> n < power.rows();
    return element.operator(
        matrix,
        idle ? Form.DENSE : request.form(),
        mayRound ? Math.max(share, noise) : share,
        request.waveletOrder());
  }

  private double largestEntry(int stages) {
    return IntStream.range(0, stages).mapToDouble(n -> Norms.max(system.power(n))).max().orElse(0);
  }
}
