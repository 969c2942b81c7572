/**
 * Takes NumPy and MATLAB files, and gives their arrays, or writes one. It may use {@code cli.data}.
 */
@NullMarked
package io.ssmcascade.cli.file.arrays;

import org.jspecify.annotations.NullMarked;
