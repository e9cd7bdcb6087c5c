package dev.ringpool.checks.cli;

import dev.ringpool.checks.jvm.Jvm;
import dev.ringpool.checks.soak.Backlog;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = "backlog", description = "Prints time and memory per task with one to ten million tasks queued.")
final class BacklogCommand extends Subcommand {
    @Override
    public Integer call() throws IOException, InterruptedException {
        return new Jvm().options("-Xms512m").show(Backlog.class);
    }
}
