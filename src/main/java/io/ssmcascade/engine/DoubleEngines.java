package io.ssmcascade.engine;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.bound.Goal;
import io.ssmcascade.engine.cascade.DoubleCascadeEngine;
import io.ssmcascade.engine.cascade.layout.Blueprint;
import io.ssmcascade.engine.cascade.layout.CascadePlanner;
import io.ssmcascade.engine.cascade.layout.DoubleElementType;
import io.ssmcascade.engine.convolution.DoubleCombEngine;
import io.ssmcascade.engine.convolution.DoubleTapsEngine;
import io.ssmcascade.engine.convolution.Partition;
import io.ssmcascade.engine.convolution.TapExpansion;
import io.ssmcascade.engine.convolution.Taps;
import io.ssmcascade.engine.convolution.TransferFunction;
import io.ssmcascade.engine.convolution.TransferFunctionStepper;
import io.ssmcascade.engine.recurrence.DoubleSectionEngine;
import io.ssmcascade.engine.sparse.DoubleSteppedEngine;
import io.ssmcascade.kernel.DoubleKernels;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Check;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.numerics.Limits;
import io.ssmcascade.numerics.Norms;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.operator.DoubleOperator;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.Footprint;
import io.ssmcascade.plan.Request;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Matrices;
import io.ssmcascade.sparse.Sparse;
import io.ssmcascade.stream.DoubleEngine;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans a system, and picks the engine for it. */
public final class DoubleEngines {
  /**
   * In longer pieces, one signal is as fast in tiers of chunks as in sections. Tuned against
   * pieces.
   */
  private static final int SHORT_PIECE = 8 * Double.BYTES;

  /** The diagonals beside the main one that a narrow band may have. */
  private static final int NARROW = 32;

  /** A filter of no more states is as fast in chunks. Tuned against fir. */
  private static final int LONG_FILTER = 40;

  /** The powers of a longer filter would take minutes. */
  private static final int MOST_DENSE_FILTER = 1 << 12;

  /** Taps take far more memory than stages, so they must save this factor. */
  private static final double CLEARLY_CHEAPER = 1.3;

  private DoubleEngines() {}

  /** Returns the engine of a system, or refuses it with the cause. */
  public static DoubleEngine of(StateSpace system, Request request) {
    return Heap.within(
        new Heap.Need("planning " + system.states() + " states", 0, 0),
        () -> choose(system, request));
  }

  private static DoubleEngine choose(StateSpace system, Request request) {
    Matrix a = system.a();
    TransferFunction ratio =
        request.isAutomatic() && system.states() > LONG_FILTER && a.operator().isEmpty()
            ? TransferFunction.of(system).orElse(null)
            : null;
    DoubleEngine filter = ratio == null ? null : filter(system, ratio, request);
    if (filter != null) {
      return filter;
    }
    if (!request.isAutomatic()
        || request.goal().isWindowed()
        || a.operator().isPresent()
        || a.diagonalPart().isPresent()
        || isNarrowBand(a)) {
      return staged(system, request);
    }
    return Equations.of(a, system.b())
        .map(equations -> new DoubleSparsePlanner(system, request, equations).plan())
        .orElseGet(() -> staged(system, request));
  }

  /** Returns the engine of a long filter, or null if it is best planned as any other system. */
  private static @Nullable DoubleEngine filter(
      StateSpace system, TransferFunction ratio, Request request) {
    Goal goal = request.goal();
    int spacing = ratio.inputs() + ratio.outputs() == 2 && !goal.isWindowed() ? ratio.spacing() : 0;
    if (spacing > 1
        && !ratio.feedback().isEmpty()
        && ratio.order() <= TapExpansion.SHORT * spacing) {
      long frames =
          goal.maxLength() == Goal.ENDLESS
              ? Goal.ENDLESS
              : Math.max(1, (goal.maxLength() - 1) / spacing + 1);
      return new DoubleCombEngine(
          ratio,
          spacing,
          staged(ratio.later(spacing), request.withGoal(goal.withMaxLength(frames))),
          goal);
    }
    int m = ratio.order() * ratio.inputs();
    boolean large = m > Sparse.FEW_STATES;
    Taps taps =
        large || ratio.feedbackOrder() <= Math.min(TapExpansion.SHORT, ratio.order() / 4)
            ? TapExpansion.taps(ratio, goal, system.timing()).orElse(null)
            : null;
    if (taps != null && Norms.max(taps.values()) <= Precision.of(Double.TYPE).largest()) {
      StateSpace rest = taps.rest();
      Goal later =
          goal.maxLength() == Goal.ENDLESS
              ? goal
              : goal.withMaxLength(Math.max(1, goal.maxLength() - taps.values().rows()));
      return DoubleTapsEngine.of(
          ratio, taps, goal, rest == null ? null : staged(rest, request.withGoal(later)));
    }
    if (large && !goal.isWindowed() && goal.maxLength() == Goal.ENDLESS && m > MOST_DENSE_FILTER) {
      throw Check.bad(
          "accuracy",
          "one with a greatest length (Accuracy.withMaxLength), under which this filter can be stepped",
          "none, and its taps do not die out within about a million samples");
    }
    return large && !goal.isWindowed() && goal.maxLength() != Goal.ENDLESS
        ? new DoubleSteppedEngine(
            state -> new TransferFunctionStepper(ratio, state),
            system,
            (long) ratio.feedback().size() + ratio.numerator().size(),
            goal,
            "its taps are too many to keep")
        : null;
  }

  /** Returns the staged engine, or one that runs its taps where that is cheaper. */
  private static DoubleEngine cheapest(StateSpace system, Request request, Analysis analysis) {
    Blueprint<DoubleOperator> blueprint =
        CascadePlanner.plan(analysis, request, new DoubleElementType());
    DoubleEngine staged = new DoubleCascadeEngine(system, request, blueprint);
    long window = Taps.inWindow(1L << analysis.window().stages(), system.timing());
    long ports = (long) system.inputs() * system.outputs();
    // The taps are the product of two factors, which are copied as they grow, beside the stages.
    double factors =
        Math.sqrt(2.0 * window) * (system.inputs() + system.outputs()) * analysis.system().states();
    // Finding and transforming the taps takes as long as running a few windows.
    boolean possible =
        request.isAutomatic()
            && request.goal() instanceof Goal.Within
            && request.goal().maxLength() >= 2 * window
            && window <= Limits.DIMENSION
            && window * ports <= Math.min(Taps.MOST, Limits.planBytes() / 64)
            && factors <= Limits.planBytes() / 64.0
            && !blueprint.lateStates().outlastWindow()
            && !blueprint.map().losesStates()
            && !analysis.realization().hasOwnOperator();
    return possible
            && CLEARLY_CHEAPER * ports * Partition.of((int) window, DoubleKernels.LANES).cost()
                < blueprint.cost()
        ? DoubleTapsEngine.inPlaceOf(
            staged,
            Taps.of(analysis.system(), (int) window, analysis.errorBound(0, 0)),
            request.goal())
        : staged;
  }

  /** The powers of a band that is mostly full are best kept as bands. */
  private static boolean isNarrowBand(Matrix a) {
    return !(Matrices.deferred(a) instanceof Implicit) && a.lower() + a.upper() <= NARROW;
  }

  /** Returns the engine that works with the powers of Ā. */
  static DoubleEngine staged(StateSpace system, Request request) {
    return Heap.within(Footprint.ofPlan(system, request.goal()), () -> analysed(system, request));
  }

  private static DoubleEngine analysed(StateSpace system, Request request) {
    DoubleElementType element = new DoubleElementType();
    Analysis analysis = CascadePlanner.analyse(system, request, element);
    Supplier<DoubleEngine> stages = () -> cheapest(system, request, analysis);
    if (!DoubleSectionEngine.mayServe(request, analysis)) {
      return stages.get();
    }
    Supplier<Optional<DoubleEngine>> sections =
        () -> DoubleSectionEngine.of(system, request, analysis);
    if (request.pieceLength() > 0 && request.pieceLength() <= SHORT_PIECE) {
      return sections.get().orElseGet(stages);
    }
    // Sections run in double, which has half the lanes of a float.
    return Double.BYTES < Long.BYTES ? stages.get() : new DoubleByChannels(stages.get(), sections);
  }
}
