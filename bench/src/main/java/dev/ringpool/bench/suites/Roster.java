package dev.ringpool.bench.suites;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.api.Named;
import dev.ringpool.bench.results.FormerNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Contenders or workloads, and the groups that stand for several of them. */
public final class Roster<T extends Named> {
    /** The group that runs when no names are given. */
    public static final String DEFAULT = "default";

    private static final String ALL = "all";

    private final String kind;
    private final List<T> members = new ArrayList<>();
    private final Map<String, List<String>> groups = new LinkedHashMap<>();

    Roster(String kind) {
        this.kind = kind;
    }

    /** Adds members, as a group of the given name. */
    Roster<T> add(String group, List<? extends T> added) {
        members.addAll(added);
        return group(group, names(added));
    }

    /** Names a group of members. */
    Roster<T> group(String group, List<String> names) {
        groups.put(group, names);
        return this;
    }

    /** Makes the members so far the ones that run when no names are given. */
    Roster<T> endOfDefault() {
        return group(DEFAULT, names(members));
    }

    /** Ends the roster. Only a user's jar can bring a name that is refused here. */
    Roster<T> end() {
        group(ALL, names(members));
        Set<String> taken = new HashSet<>(groups.keySet());
        for (String name : names(members)) {
            if (name == null
                    || name.isEmpty()
                    || !name.equals(name.strip())
                    || name.contains(",")
                    || !taken.add(name)) {
                throw new BadInputException(
                        "A " + kind + " in --jar is named \"" + name
                                + "\". A name must not be empty, hold a comma, begin or end with a space, or be taken already: rename it.");
            }
        }
        return this;
    }

    /** Every member, in order. */
    public List<T> members() {
        return Collections.unmodifiableList(members);
    }

    /** The members' names in each group. */
    public Map<String, List<String>> groups() {
        return Collections.unmodifiableMap(groups);
    }

    /** The member of the given name. */
    public T find(String name) {
        return members.stream()
                .filter(member -> member.name().equals(name))
                .findFirst()
                .orElseThrow(() -> unknown(name));
    }

    /** The members that the names and groups stand for, in the order asked and without repeats. */
    public List<T> expand(List<String> asked) {
        return asked.stream()
                .flatMap(name -> groups.getOrDefault(name, List.of(name)).stream())
                .map(FormerNames::current)
                .distinct()
                .map(this::find)
                .toList();
    }

    private BadInputException unknown(String name) {
        List<String> valid =
                Stream.concat(names(members).stream(), groups.keySet().stream()).toList();
        return new BadInputException("Unknown " + kind + " \"" + name + "\". Nearest: " + Spelling.nearest(name, valid)
                + ". `bench/run list` shows them all.");
    }

    private static List<String> names(List<? extends Named> named) {
        return named.stream().map(Named::name).toList();
    }
}
