/** What contenders and workloads are made of, ours and those in a user's own jar alike. */
@NullMarked
package dev.ringpool.bench.api;

import org.jspecify.annotations.NullMarked;
