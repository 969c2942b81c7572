package io.ssmcascade.kernel;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a static method whose body the build pastes in place of each call in a {@code …Template}
 * class. C2 stops inlining in a method as large as a tile, and a real call would box its vectors.
 *
 * <p>The method is in {@link DoubleVectors}, in {@code DoubleSums} or in the template itself. Its
 * body is one {@code return} statement, or any statements if it is void. As in a macro, an argument
 * is evaluated wherever the body names it, and a constant such as {@code SPECIES} is the caller's.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.METHOD)
public @interface Inline {}
