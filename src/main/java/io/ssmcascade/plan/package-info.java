/** What a caller asks of a plan, and what a plan says of itself. */
@NullMarked
package io.ssmcascade.plan;

import org.jspecify.annotations.NullMarked;
