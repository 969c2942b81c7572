/** Joined systems, with an engine for each part and one error bound over all of them. */
@NullMarked
package io.ssmcascade.engine.join;

import org.jspecify.annotations.NullMarked;
