/**
 * The response to an initial state. It has a basis and powers of its own, in double for either
 * element type, since a plan's are chosen for what inputs reach and a state can lie anywhere.
 */
@NullMarked
package io.ssmcascade.initialstate;

import org.jspecify.annotations.NullMarked;
