/** The tiles of banks, whose lanes are channels with a system each. */
@NullMarked
package io.ssmcascade.kernel.bank;

import org.jspecify.annotations.NullMarked;
