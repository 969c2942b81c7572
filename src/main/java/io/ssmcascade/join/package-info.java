/**
 * Systems in series or in parallel: their matrices, and their parts where those are worth keeping.
 */
@NullMarked
package io.ssmcascade.join;

import org.jspecify.annotations.NullMarked;
