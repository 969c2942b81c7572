/** Filters the channels of a Spark SQL Dataset. It may use the library's exported packages. */
@NullMarked
package io.ssmcascade.spark;

import org.jspecify.annotations.NullMarked;
