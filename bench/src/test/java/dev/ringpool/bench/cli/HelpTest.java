package dev.ringpool.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.bench.suites.PoolSuite;
import dev.ringpool.bench.suites.QueueSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HelpTest {
    private static final Path MANUAL = Path.of("../docs/bench.md");

    @Test
    void listExplainsEveryWorkloadAndContender() {
        String list = Outcome.of("list").succeeded().out();

        Stream.of(new PoolSuite(List.of()), new QueueSuite())
                .flatMap(suite ->
                        Stream.concat(suite.workloads().members().stream(), suite.contenders().members().stream()))
                .forEach(member -> assertThat(list).contains("  " + member.name() + "  ", member.description()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--help", "pools --help", "queues --help", "list --help", "show --help", "compare --help"})
    void theManualHasEveryFlagOfTheHelp(String command) throws IOException {
        String help = Outcome.of((Object[]) command.split(" ")).succeeded().out();
        List<String> flags = Pattern.compile("--[a-z-]+")
                .matcher(help)
                .results()
                .map(MatchResult::group)
                .toList();

        assertThat(Files.readString(MANUAL)).contains(flags);
    }

    @Test
    void theManualHasEveryWorkloadAndGroup() throws IOException {
        String manual = Files.readString(MANUAL);

        Stream.of(new PoolSuite(List.of()), new QueueSuite())
                .flatMap(suite -> Stream.of(
                        suite.workloads().groups().get("all"),
                        suite.workloads().groups().keySet(),
                        suite.contenders().groups().keySet()))
                .forEach(names -> names.forEach(name -> assertThat(manual).contains("`" + name + "`")));
    }
}
