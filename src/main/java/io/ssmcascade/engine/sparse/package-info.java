/** The engines of large sparse models, which are reduced or stepped. */
@NullMarked
package io.ssmcascade.engine.sparse;

import org.jspecify.annotations.NullMarked;
