/** Contests, and their interleaved timing on JMH. */
@NullMarked
package io.ssmcascade.bench.measure;

import org.jspecify.annotations.NullMarked;
