/**
 * Takes paths, tells their formats, and gives models, signals and outputs. It may use the formats'
 * packages below it.
 */
@NullMarked
package io.ssmcascade.cli.file;

import org.jspecify.annotations.NullMarked;
