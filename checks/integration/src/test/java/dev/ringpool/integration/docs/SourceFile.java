package dev.ringpool.integration.docs;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** Java source that an excerpt may quote. White space is ignored, since the formatter wraps lines as it likes. */
final class SourceFile {
    private static final Pattern WHITE_SPACE = Pattern.compile("\\s+");

    /** In an excerpt, an import or "// ..." ends one run of quoted lines. Only the import is itself quoted. */
    private static final Pattern BREAK = Pattern.compile("(?m)^\\s*(import .*|// \\.\\.\\.)\\s*$");

    private final StringBuilder text = new StringBuilder();
    private final BitSet lineBoundaries = new BitSet();

    SourceFile(String source) {
        lineBoundaries.set(0);
        source.lines()
                .forEach(line -> lineBoundaries.set(text.append(squeeze(line)).length()));
    }

    boolean contains(String excerpt) {
        List<String> imports = excerpt.lines()
                .map(String::strip)
                .filter(line -> line.startsWith("import "))
                .toList();
        if (imports.stream().anyMatch(line -> endOf(line, 0) < 0)) {
            return false;
        }
        int from = 0;
        for (String run : BREAK.splitAsStream(excerpt).toList()) {
            from = endOf(run, from);
            if (from < 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns where the first match of whole lines ends, or -1. */
    private int endOf(String lines, int from) {
        String wanted = squeeze(lines);
        for (int at = text.indexOf(wanted, from); at >= 0; at = text.indexOf(wanted, at + 1)) {
            if (lineBoundaries.get(at) && lineBoundaries.get(at + wanted.length())) {
                return at + wanted.length();
            }
        }
        return -1;
    }

    private static String squeeze(String code) {
        return WHITE_SPACE.matcher(code).replaceAll("");
    }
}
