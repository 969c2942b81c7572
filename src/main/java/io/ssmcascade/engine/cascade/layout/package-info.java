/**
 * Takes an analysed system and gives a blueprint of the cascade: the schedule, tiers and forms that
 * cost least, and their matrices in double.
 */
@NullMarked
package io.ssmcascade.engine.cascade.layout;

import org.jspecify.annotations.NullMarked;
