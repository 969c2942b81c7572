/**
 * Chooses the engine that runs a system, and holds what is built on any engine: streams, passes
 * over whole signals, and warming up.
 */
@NullMarked
package io.ssmcascade.engine;

import org.jspecify.annotations.NullMarked;
