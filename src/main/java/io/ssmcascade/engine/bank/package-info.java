/** Banks on arrays of [batch, length, channel]: groups of channels, and the ways to run them. */
@NullMarked
package io.ssmcascade.engine.bank;

import org.jspecify.annotations.NullMarked;
