/**
 * Linear time-invariant systems, their discretization, and the HiPPO matrices. Matrices or filter
 * coefficients go in, and immutable systems come out. It may use {@code operator} and the packages
 * below that.
 */
@NullMarked
package io.ssmcascade.model;

import org.jspecify.annotations.NullMarked;
