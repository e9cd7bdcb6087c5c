/** Shows results: as terminal text, Markdown, CSV, SVG and HTML. */
@NullMarked
package dev.ringpool.bench.report;

import org.jspecify.annotations.NullMarked;
