package dev.ringpool.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cells of plain text, which each kind of report escapes and lays out in its own way.
 *
 * @param title what the table shows
 * @param columns the columns
 * @param lines the cells of each line
 */
public record Table(String title, List<Column> columns, List<List<String>> lines) {
    /** A heading, and whether the cells under it are numbers, which are set flush right. */
    public record Column(String heading, boolean numeric) {
        static Column words(String heading) {
            return new Column(heading, false);
        }

        static Column numbers(String heading) {
            return new Column(heading, true);
        }
    }

    /** The table in aligned columns, for a terminal. */
    public String toText() {
        List<List<String>> all = new ArrayList<>(lines);
        all.add(0, columns.stream().map(Column::heading).toList());
        int[] widths = IntStream.range(0, columns.size())
                .map(column -> all.stream()
                        .mapToInt(line -> Text.oneLine(line.get(column)).length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder(Text.oneLine(title)).append('\n');
        for (List<String> line : all) {
            StringBuilder cells = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = Text.oneLine(line.get(column));
                String padding = " ".repeat(widths[column] - cell.length());
                cells.append("  ").append(columns.get(column).numeric() ? padding + cell : cell + padding);
            }
            text.append(cells.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
