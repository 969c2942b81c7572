/** The systems and signals that are timed. */
@NullMarked
package io.ssmcascade.bench.workload;

import org.jspecify.annotations.NullMarked;
