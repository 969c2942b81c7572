/** The other libraries, each with its best settings. */
@NullMarked
package io.ssmcascade.bench.peer;

import org.jspecify.annotations.NullMarked;
