/**
 * Plans and streams: start at {@link io.ssmcascade.DoubleCascade} or {@link
 * io.ssmcascade.FloatCascade}. A bad argument throws {@link IllegalArgumentException}, or {@link
 * NullPointerException} for null, before anything is written.
 */
@NullMarked
package io.ssmcascade;

import org.jspecify.annotations.NullMarked;
