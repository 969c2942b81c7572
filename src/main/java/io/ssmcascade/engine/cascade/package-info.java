/**
 * Beylkin's cascade: the passes, the sweep and chunks. It packs a blueprint's matrices in the
 * element type and runs them, and makes no choices.
 */
@NullMarked
package io.ssmcascade.engine.cascade;

import org.jspecify.annotations.NullMarked;
