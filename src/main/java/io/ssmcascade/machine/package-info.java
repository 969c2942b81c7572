/**
 * Takes the JVM's flags and the processor's caches, and gives the vector width, the block sizes,
 * the cost model, and the moment when a vector kernel is compiled. It uses no other package.
 */
@NullMarked
package io.ssmcascade.machine;

import org.jspecify.annotations.NullMarked;
