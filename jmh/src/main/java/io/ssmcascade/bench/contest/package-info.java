/** What is measured: the machine, the kernels and the workloads. */
@NullMarked
package io.ssmcascade.bench.contest;

import org.jspecify.annotations.NullMarked;
