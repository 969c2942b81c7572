/** Small filters as sections in parallel, whose states stay in registers. */
@NullMarked
package io.ssmcascade.recur;

import org.jspecify.annotations.NullMarked;
