package dev.ringpool.integration.docs;

import dev.ringpool.integration.support.Build;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** A parsed Markdown page. */
public final class Page {
    private static final Parser PARSER = Parser.builder()
            .extensions(List.of(TablesExtension.create()))
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .build();

    private final Path file;
    private final Node document;

    private Page(Path file, Node document) {
        this.file = file;
        this.document = document;
    }

    public static Page read(Path file) {
        try {
            return new Page(file, PARSER.parse(Files.readString(file)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the pages at the top of the checkout and under docs/. */
    static List<Page> all() throws IOException {
        Path docs = Build.checkout().resolve("docs");
        try (Stream<Path> top = Files.list(Build.checkout());
                Stream<Path> manual = Files.walk(docs)) {
            return Stream.concat(top, manual)
                    .filter(path -> path.toString().endsWith(".md"))
                    .sorted()
                    .map(Page::read)
                    .toList();
        }
    }

    Path file() {
        return file;
    }

    public List<Example> examples() {
        return find(document, FencedCodeBlock.class)
                .filter(block -> block.getInfo().matches("(?i)java(\\s.*)?"))
                .map(block -> new Example(
                        this + ":" + (block.getSourceSpans().get(0).getLineIndex() + 1), block.getLiteral()))
                .toList();
    }

    /** Returns the destinations of links and images, as written. */
    List<String> destinations() {
        return Stream.concat(
                        find(document, Link.class).map(Link::getDestination),
                        find(document, Image.class).map(Image::getDestination))
                .toList();
    }

    /** Returns the anchors that GitHub gives the headings. */
    List<String> anchors() {
        Map<String, Integer> uses = new HashMap<>();
        List<String> anchors = new ArrayList<>();
        for (Heading heading : find(document, Heading.class).toList()) {
            String anchor = textOf(heading)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N} _-]", "")
                    .replace(' ', '-');
            int earlier = uses.merge(anchor, 1, Integer::sum) - 1;
            anchors.add(earlier == 0 ? anchor : anchor + "-" + earlier);
        }
        return anchors;
    }

    private static String textOf(Node parent) {
        StringBuilder text = new StringBuilder();
        find(parent, Node.class).forEach(node -> {
            if (node instanceof Text words) {
                text.append(words.getLiteral());
            } else if (node instanceof Code code) {
                text.append(code.getLiteral());
            }
        });
        return text.toString();
    }

    private static <N extends Node> Stream<N> find(Node node, Class<N> type) {
        Stream<N> self = type.isInstance(node) ? Stream.of(type.cast(node)) : Stream.empty();
        Stream<Node> children = Stream.iterate(node.getFirstChild(), child -> child != null, Node::getNext);
        return Stream.concat(self, children.flatMap(child -> find(child, type)));
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }
}
