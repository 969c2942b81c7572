/**
 * Takes a constant matrix's entries, and gives it rounded and laid out as the tiles read it, with
 * its products. It may use {@code kernel} and {@code machine}.
 */
@NullMarked
package io.ssmcascade.packing;

import org.jspecify.annotations.NullMarked;
