/** The tiles of recurrences, and the list of all tiles. */
@NullMarked
package io.ssmcascade.kernel.filter;

import org.jspecify.annotations.NullMarked;
