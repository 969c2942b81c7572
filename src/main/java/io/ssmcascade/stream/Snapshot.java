package io.ssmcascade.stream;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;

/**
 * All that a stream must pass on to one of another plan for its system.
 *
 * @param window the samples in an exact window, or 0 if the plan has none
 * @param states a column of the caller's states for each channel: the present ones, or under an
 *     exact window the initial ones
 * @param level for a steady start the first sample, and otherwise no rows
 * @param history under an exact window its inputs, less the level, a column for each sample
 */
public record Snapshot(
    long position, long window, DdMatrix states, BandMatrix level, BandMatrix history) {}
