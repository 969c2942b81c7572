/** The suite's command, and its tables and plots. */
@NullMarked
package io.ssmcascade.bench.report;

import org.jspecify.annotations.NullMarked;
