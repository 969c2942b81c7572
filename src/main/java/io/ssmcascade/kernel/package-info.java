/** Arrays and ints in, arrays out. Callers check arguments; nothing here does. */
@NullMarked
package io.ssmcascade.kernel;

import org.jspecify.annotations.NullMarked;
