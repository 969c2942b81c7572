package io.ssmcascade.engine;

import io.ssmcascade.bound.Analysis;
import io.ssmcascade.model.StateSpace;
import io.ssmcascade.numerics.Heap;
import io.ssmcascade.operator.Matrix;
import io.ssmcascade.plan.DoubleElementType;
import io.ssmcascade.plan.Footprint;
import io.ssmcascade.plan.Planner;
import io.ssmcascade.plan.Request;
import io.ssmcascade.recur.DoubleSectionEngine;
import io.ssmcascade.run.DoubleEngine;
import io.ssmcascade.run.DoubleStagedEngine;
import io.ssmcascade.sparse.Equations;
import io.ssmcascade.sparse.Implicit;
import io.ssmcascade.sparse.Matrices;
import java.util.Optional;
import java.util.function.Supplier;

/** Plans a system, and picks the engine for it. */
public final class DoubleEngines {
  /**
   * In longer pieces, one signal is as fast in tiers of chunks as in sections. Tuned against
   * pieces.
   */
  private static final int SHORT_PIECE = 8 * Double.BYTES;

  /** The diagonals beside the main one that a narrow band may have. */
  private static final int NARROW = 32;

  private DoubleEngines() {}

  /** Returns the engine of a system, or refuses it with the cause. */
  public static DoubleEngine of(StateSpace system, Request request) {
    return Heap.within(
        new Heap.Need("planning " + system.states() + " states", 0, 0),
        () -> choose(system, request));
  }

  private static DoubleEngine choose(StateSpace system, Request request) {
    Matrix a = system.a();
    if (!request.isFree()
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
    Analysis analysis = Planner.analyse(system, request, element);
    Supplier<DoubleEngine> stages =
        () -> new DoubleStagedEngine(system, request, Planner.plan(analysis, request, element));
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
