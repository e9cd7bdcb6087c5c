package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.run.Planner;
import dev.ringpool.bench.run.Step;
import dev.ringpool.bench.suites.QueueSuite;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench/run queues}. */
@Command(name = "queues", description = "Compare queues. A flag that takes a list makes a sweep.")
final class QueuesCommand extends Subcommand {
    private static final List<String> USUAL_SHAPES = List.of("1p1c", "1p4c", "4p1c", "4p4c", "7p7c");
    private static final Pattern SHAPE = Pattern.compile("(\\d+)p(\\d+)c");

    @Mixin
    private Selection selection = new Selection();

    @Option(
            names = "--consumers",
            split = ",",
            paramLabel = "N",
            description = "Threads that poll. Each count is paired with each of --producers.")
    private List<String> consumers = new ArrayList<>();

    @Option(
            names = "--shapes",
            split = ",",
            paramLabel = "SHAPE",
            description = "Producers and consumers in pairs (default: 1p1c,1p4c,4p1c,4p4c,7p7c).")
    private List<String> shapes = new ArrayList<>();

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private OutputOptions outputs = new OutputOptions();

    @Override
    public Integer call() throws InterruptedException {
        List<Step> steps = selection.plan(new QueueSuite(), points(), List.of());
        return new Comparison(command, options, outputs, List.of(), InputOption.DEFAULT).run(steps);
    }

    private List<Map<Knob, Long>> points() {
        if (selection.producers().isEmpty() && consumers.isEmpty()) {
            return (shapes.isEmpty() ? USUAL_SHAPES : shapes)
                    .stream().map(QueuesCommand::parseShape).toList();
        }
        if (!shapes.isEmpty()) {
            throw new BadInputException(
                    "--shapes cannot be combined with --producers or --consumers. Use one or the other.");
        }
        List<Map<Knob, Long>> points =
                Planner.cross(List.of(parseShape("1p1c")), Knob.PRODUCERS, selection.producers());
        return Planner.cross(
                points, Knob.CONSUMERS, Values.wholes("--consumers", consumers, 1, Selection.MOST_THREADS));
    }

    private static Map<Knob, Long> parseShape(String shape) {
        Matcher counts = SHAPE.matcher(shape.strip().toLowerCase(Locale.ROOT));
        if (!counts.matches()) {
            throw new BadInputException(
                    "--shapes is \"" + shape + "\", but must give producers and consumers, as in 4p1c.");
        }
        return Map.of(
                Knob.PRODUCERS, Values.whole("A count in --shapes", counts.group(1), 1, Selection.MOST_THREADS),
                Knob.CONSUMERS, Values.whole("A count in --shapes", counts.group(2), 1, Selection.MOST_THREADS));
    }
}
