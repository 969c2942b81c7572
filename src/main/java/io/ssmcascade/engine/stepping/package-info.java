/** The plain recurrence of any system, for questions that do not repay a plan. */
@NullMarked
package io.ssmcascade.engine.stepping;

import org.jspecify.annotations.NullMarked;
