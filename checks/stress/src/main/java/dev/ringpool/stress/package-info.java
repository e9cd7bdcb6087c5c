/**
 * Runs the jcstress tests. The tests sit in the package of the code they check, so they can reach its inner parts.
 */
@NullMarked
package dev.ringpool.stress;

import org.jspecify.annotations.NullMarked;
