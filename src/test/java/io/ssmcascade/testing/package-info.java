/** The oracle and the generators of the tests. Their arithmetic shares nothing with the product. */
package io.ssmcascade.testing;
