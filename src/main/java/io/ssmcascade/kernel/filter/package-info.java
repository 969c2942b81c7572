/** The tiles that run second-order sections, and the list of all tiles. */
@NullMarked
package io.ssmcascade.kernel.filter;

import org.jspecify.annotations.NullMarked;
