/**
 * Sparse matrices and their factors, and the matrices that are defined by those and never formed.
 */
@NullMarked
package io.ssmcascade.sparse;

import org.jspecify.annotations.NullMarked;
