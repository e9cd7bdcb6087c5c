/** Workloads that hand the pool to a library, as that library's users do. */
@NullMarked
package dev.ringpool.bench.workloads.libraries;

import org.jspecify.annotations.NullMarked;
