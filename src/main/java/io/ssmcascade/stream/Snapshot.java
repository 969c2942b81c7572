package io.ssmcascade.stream;

import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.DdMatrix;

/**
 * All that a stream must pass on to one of another plan for its system.
 *
 * @param window the samples in an exact window, or 0 if the plan has none
 * @param states a column of the caller's states for each channel: the present ones as far as the
 *     outputs read them, or under an exact window the initial ones
 * @param unseen the rest of a single channel's state, which is not finite if it is not known, and
 *     has no rows if there is none
 * @param level for a steady start the first sample, and otherwise no rows
 * @param history under an exact window its inputs, less the level, oldest first
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its array.
public record Snapshot(
    long position,
    long window,
    DdMatrix states,
    BandMatrix unseen,
    BandMatrix level,
    double[] history) {}
