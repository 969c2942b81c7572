/**
 * Takes a system and a request, and gives a blueprint: the schedule, tiers and forms that cost
 * least, and their matrices in double. It may use {@code bound} and the packages below that.
 */
@NullMarked
package io.ssmcascade.plan;

import org.jspecify.annotations.NullMarked;
