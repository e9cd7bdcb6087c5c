/** Workloads for priorities and for order per key. */
@NullMarked
package dev.ringpool.bench.workloads.ordering;

import org.jspecify.annotations.NullMarked;
