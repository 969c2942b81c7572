/** The planner, which takes the cheapest offer from a list of solvers and knows none of them. */
@NullMarked
package io.ssmcascade.planner;

import org.jspecify.annotations.NullMarked;
