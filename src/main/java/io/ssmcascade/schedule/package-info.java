/** The planner, and the three schedules that apply one polynomial: passes, sweep and chunks. */
@NullMarked
package io.ssmcascade.schedule;

import org.jspecify.annotations.NullMarked;
