/** Plan-time mathematics, in double for both element types. */
@NullMarked
package io.ssmcascade.numerics;

import org.jspecify.annotations.NullMarked;
