/** The command line: arguments and files. It uses only the library's exported API. */
@NullMarked
package io.ssmcascade.cli;

import org.jspecify.annotations.NullMarked;
