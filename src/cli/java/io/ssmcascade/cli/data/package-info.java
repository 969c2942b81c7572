/**
 * What the file formats have in common: named arrays, signals that are read and written piece by
 * piece, and errors that name their file. It may use only the exported packages.
 */
@NullMarked
package io.ssmcascade.cli.data;

import org.jspecify.annotations.NullMarked;
