package dev.ringpool.bench.report;

import java.util.ArrayDeque;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** Writes HTML and SVG. Every text and every attribute value passes through here, and is escaped. */
final class Markup {
    private final StringBuilder out = new StringBuilder();
    private final ArrayDeque<String> openTags = new ArrayDeque<>();

    /** Opens an element. Attributes are given as name, value, name, value. */
    Markup open(String tag, Object... attributes) {
        out.append('<').append(tag);
        for (int index = 0; index < attributes.length; index += 2) {
            Object value = attributes[index + 1];
            String text =
                    value instanceof Double number ? String.format(Locale.ROOT, "%.1f", number) : value.toString();
            out.append(' ')
                    .append(attributes[index])
                    .append("=\"")
                    .append(escape(text))
                    .append('"');
        }
        out.append('>');
        openTags.push(tag);
        return this;
    }

    Markup text(String text) {
        out.append(escape(text));
        return this;
    }

    Markup close() {
        out.append("</").append(openTags.pop()).append(">\n");
        return this;
    }

    /** A whole element that holds only text. */
    Markup element(String tag, String text, Object... attributes) {
        return open(tag, attributes).text(text).close();
    }

    /** A whole element with no content. */
    Markup shape(String tag, Object... attributes) {
        return open(tag, attributes).close();
    }

    Markup add(Markup finished) {
        out.append(finished.out);
        return this;
    }

    @Override
    public String toString() {
        return out.toString();
    }

    private static String escape(String text) {
        return StringEscapeUtils.escapeXml10(Text.oneLine(text));
    }
}
