/** The list of solvers, and the planner that chooses among them. */
@NullMarked
package io.ssmcascade.engine;

import org.jspecify.annotations.NullMarked;
