/**
 * The trials that need a library from outside the JDK. A lean build leaves this package out, so no other package
 * imports it. Each trial is made by name, through its public constructor, which takes the pool.
 */
@NullMarked
package dev.ringpool.bench.workloads.libraries.external;

import org.jspecify.annotations.NullMarked;
