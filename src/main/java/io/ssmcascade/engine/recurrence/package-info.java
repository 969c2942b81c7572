/** Small filters as sections in parallel, whose states stay in registers. */
@NullMarked
package io.ssmcascade.engine.recurrence;

import org.jspecify.annotations.NullMarked;
