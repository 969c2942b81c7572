package io.ssmcascade.plan;

import io.ssmcascade.operator.Operator;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * What a plan tells its caller.
 *
 * @param chunkSizes the samples in a chunk at each tier, lowest first
 * @param firstPower the n of the first of {@code powers}, which apply Ā^(2^n)
 * @param period slices repeat the bits of the whole signal if their lead-in starts at a multiple of
 *     this, one period before them
 * @param leadCost the cost of a sample of lead-in, as a share of one with outputs
 */
public record Outline(
    Request.Kind kind,
    int stages,
    DoubleSupplier errorBound,
    long memory,
    long maxLength,
    List<Integer> chunkSizes,
    int firstPower,
    List<? extends Operator> powers,
    long period,
    double leadCost) {}
