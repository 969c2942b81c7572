/**
 * Takes delimited text and WAV files, and gives their signals, or writes one, or draws it. It may
 * use {@code cli.data}.
 */
@NullMarked
package io.ssmcascade.cli.file.series;

import org.jspecify.annotations.NullMarked;
