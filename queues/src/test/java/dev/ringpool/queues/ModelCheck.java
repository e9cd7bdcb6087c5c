package dev.ringpool.queues;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;

/**
 * One Lincheck run over scenarios that the test spells out. Lincheck's own generator can neither keep elements
 * distinct nor pass a capacity. Every call is checked for obstruction-freedom unless it is marked as one that may wait.
 */
final class ModelCheck {
    /** How many times longer than by default the searches of the stress profile are. */
    static final int STRESS_SCALE = Integer.getInteger("stress.scale", 1);

    private final Class<?> operations;
    private final ModelCheckingOptions options = new ModelCheckingOptions()
            .iterations(0)
            // Minimizing would drop the call that creates the queue.
            .minimizeFailedScenario(false)
            .checkObstructionFreedom(true)
            // A pause of fixed length that touches no memory, which Lincheck would take for a wait.
            .addGuarantee(forClasses(Backoff.class.getName())
                    .methods("afterLoss", "standBack")
                    .ignore());

    ModelCheck(Class<?> operations, Class<?> specification, int interleavings) {
        this.operations = operations;
        options.sequentialSpecification(specification).invocationsPerIteration(interleavings);
    }

    Actor call(String name, boolean mayWait, Object... arguments) {
        Method method = Arrays.stream(operations.getMethods())
                .filter(candidate -> candidate.getName().equals(name))
                .findFirst()
                .orElseThrow();
        return new Actor(method, List.of(arguments), false, mayWait);
    }

    void add(List<Actor> before, List<List<Actor>> threads, List<Actor> after) {
        options.addCustomScenario(new ExecutionScenario(before, threads, after, null));
    }

    void run() {
        options.check(operations);
    }
}
