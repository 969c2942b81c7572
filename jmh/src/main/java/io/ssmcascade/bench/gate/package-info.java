/** The regression gate. */
@NullMarked
package io.ssmcascade.bench.gate;

import org.jspecify.annotations.NullMarked;
