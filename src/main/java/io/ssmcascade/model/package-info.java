/** Linear time-invariant systems, their discretization, and the HiPPO matrices. */
@NullMarked
package io.ssmcascade.model;

import org.jspecify.annotations.NullMarked;
