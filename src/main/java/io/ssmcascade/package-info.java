/**
 * Plans and streams: start at {@link io.ssmcascade.DoubleCascade} or {@link
 * io.ssmcascade.FloatCascade}. A bad argument throws {@link IllegalArgumentException}, or {@link
 * NullPointerException} for null, before anything is written. Systems go in, and outputs come out;
 * it may use every package but the command line.
 */
@NullMarked
package io.ssmcascade;

import org.jspecify.annotations.NullMarked;
