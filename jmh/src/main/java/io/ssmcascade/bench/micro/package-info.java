/** Ordinary JMH benchmarks. The contests and the gate time these same methods. */
@NullMarked
package io.ssmcascade.bench.micro;

import org.jspecify.annotations.NullMarked;
