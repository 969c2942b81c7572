/**
 * Takes paths, and gives models and signals, or writes them: one reader or writer for each format.
 * It may use only the exported packages.
 */
@NullMarked
package io.ssmcascade.cli.file;

import org.jspecify.annotations.NullMarked;
