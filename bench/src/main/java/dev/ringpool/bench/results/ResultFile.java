package dev.ringpool.bench.results;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringpool.bench.api.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Results as JSON. Reading is strict about every field it knows, and passes over those it does not. */
public final class ResultFile {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(SerializationFeature.INDENT_OUTPUT)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .build();

    private ResultFile() {}

    /** The saved form of the results. */
    public static String toJson(Results results) {
        try {
            return JSON.writeValueAsString(results) + "\n";
        } catch (JsonProcessingException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Reads saved results, in any encoding that JSON allows. */
    public static Results read(Path file) {
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw new BadInputException("There is no result file " + file + ". Name one that was saved with --json.");
        }
        try (InputStream bytes = Files.newInputStream(file)) {
            JsonNode tree = JSON.readTree(bytes);
            requireKnownVersion(file, tree.path("formatVersion"));
            migrate(tree);
            Results results = JSON.treeToValue(tree, Results.class);
            requireSoundRows(file, results.rows());
            return results;
        } catch (JsonProcessingException failure) {
            throw damaged(file, describe(failure));
        } catch (IOException failure) {
            throw new BadInputException("Cannot read " + file + ": " + failure.getMessage() + ".", failure);
        }
    }

    private static void requireKnownVersion(Path file, JsonNode version) {
        if (!version.isNumber() || version.asDouble() < 1) {
            throw damaged(file, "it has no formatVersion");
        }
        if (version.asDouble() > Results.FORMAT_VERSION) {
            throw new BadInputException(file + " has format version " + version + ", and this tool reads up to "
                    + Results.FORMAT_VERSION + ". Use a newer RingPool checkout.");
        }
    }

    /** Version 1 did not keep forks apart. Its rows keep the errors that they were saved with. */
    private static void migrate(JsonNode tree) {
        if (tree instanceof ObjectNode results
                && results.path("formatVersion").isInt()
                && results.path("formatVersion").asInt() == 1) {
            results.put("formatVersion", Results.FORMAT_VERSION);
            for (JsonNode row : results.path("rows")) {
                if (row instanceof ObjectNode fields) {
                    fields.putArray("forkScores");
                }
            }
        }
    }

    private static void requireSoundRows(Path file, List<Row> rows) {
        Set<List<Object>> seen = new HashSet<>();
        for (int index = 0; index < rows.size(); index++) {
            Row row = rows.get(index);
            boolean sound = Double.isFinite(row.score())
                    && row.score() >= 0
                    && Double.isFinite(row.error())
                    && row.error() >= 0
                    && row.figures().values().stream().allMatch(Double::isFinite)
                    && row.benchmark().settings().values().stream().allMatch(value -> value >= 0);
            if (!sound) {
                throw damaged(file, "rows[" + index + "] holds a number that is negative or not finite");
            }
            if (!seen.add(List.of(row.benchmark(), row.contender()))) {
                throw damaged(file, "rows[" + index + "] repeats an earlier row");
            }
        }
    }

    private static String describe(JsonProcessingException failure) {
        if (failure instanceof JsonMappingException mapping
                && !mapping.getPath().isEmpty()) {
            String path = mapping.getPath().stream()
                    .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                    .collect(Collectors.joining());
            return path.substring(1) + " is missing or has the wrong type";
        }
        JsonLocation place = failure.getLocation();
        boolean badBytes = String.valueOf(failure.getOriginalMessage()).contains("UTF-8");
        return (badBytes ? "it is not valid UTF-8" : "it is not valid JSON")
                + (place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr());
    }

    private static BadInputException damaged(Path file, String reason) {
        return new BadInputException(
                file + " is damaged or not a result file: " + reason + ". Save it again with --json.");
    }
}
