package dev.ringpool.checks.schedules;

import dev.ringpool.executor.scheduler.queue.ChainScenarios;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A short concurrent program with assertions: a public static method of one of the classes listed here. */
public record Scenario(Method method) {
    private static final List<Class<?>> GROUPS = List.of(
            WakeScenarios.class,
            RingScenarios.class,
            OrderScenarios.class,
            StandstillScenarios.class,
            AwaitScenarios.class,
            ShutdownScenarios.class,
            FutureScenarios.class,
            BoundScenarios.class,
            ThreadScenarios.class,
            JoinScenarios.class,
            TimerScenarios.class,
            StreamScenarios.class,
            PriorityScenarios.class,
            KeyedScenarios.class,
            ChainScenarios.class);

    public static List<Scenario> all() {
        return GROUPS.stream().flatMap(group -> in(group).stream()).toList();
    }

    static List<Scenario> in(Class<?> group) {
        return Arrays.stream(group.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .sorted(Comparator.comparing(Method::getName))
                .map(Scenario::new)
                .toList();
    }

    /** Returns the named scenarios, or all if there is no name. */
    public static List<Scenario> named(List<String> names) {
        return names.isEmpty() ? all() : names.stream().map(Scenario::find).toList();
    }

    private static Scenario find(String name) {
        return all().stream()
                .filter(scenario -> scenario.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no scenario \"" + name + "\". Choose from "
                        + all().stream().map(Scenario::name).toList() + "."));
    }

    public String name() {
        return method.getName();
    }

    /** A ring fills and clears its slots by plain accesses, so its own scenarios always switch threads at those too. */
    boolean needsPlainAccesses() {
        return method.getDeclaringClass() == ChainScenarios.class;
    }

    void run() {
        try {
            method.setAccessible(true);
            method.invoke(null);
        } catch (InvocationTargetException e) {
            Steps.fail(e.getCause());
        } catch (IllegalAccessException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }
}
