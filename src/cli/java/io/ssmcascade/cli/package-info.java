/**
 * The command line. Takes arguments, and gives files and an exit code. It may use {@code cli.file}
 * and the exported packages.
 */
@NullMarked
package io.ssmcascade.cli;

import org.jspecify.annotations.NullMarked;
