/**
 * What every engine shares: the interface of an engine and of its run, and all that is written once
 * over them, such as streams, checkpoints and backward passes.
 */
@NullMarked
package io.ssmcascade.stream;

import org.jspecify.annotations.NullMarked;
