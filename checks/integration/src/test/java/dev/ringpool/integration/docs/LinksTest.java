package dev.ringpool.integration.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinksTest {
    @ParameterizedTest
    @MethodSource("dev.ringpool.integration.docs.Page#all")
    void relativeLinksAndAnchorsResolve(Page page) {
        assertThat(brokenLinks(page)).as("broken links in %s", page).isEmpty();
    }

    @Test
    void aMissingFileOrHeadingIsFound(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("other.md"), "# Use `get()`, or not\n## Again\n## Again\n");
        Path page = Files.writeString(folder.resolve("page.md"), """
                # Top
                [a](#top) [b](other.md#use-get-or-not) [c](other.md#again-1) [d](https://example.invalid/x)

                | [e](gone.md) | [f](other.md#top) |
                |---|---|
                | [g](#again) | ![h](gone.svg) |
                """);

        assertThat(brokenLinks(Page.read(page))).containsExactly("gone.md", "other.md#top", "#again", "gone.svg");
    }

    private static List<String> brokenLinks(Page page) {
        return page.destinations().stream()
                .filter(destination -> !resolves(page, URI.create(destination)))
                .toList();
    }

    private static boolean resolves(Page page, URI link) {
        if (link.isAbsolute()) {
            return true;
        }
        Path target = link.getPath().isEmpty() ? page.file() : page.file().resolveSibling(link.getPath());
        if (!Files.exists(target)) {
            return false;
        }
        return link.getFragment() == null
                || !target.toString().endsWith(".md")
                || Page.read(target).anchors().contains(link.getFragment());
    }
}
