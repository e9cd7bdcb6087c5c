package dev.ringpool.integration.packaging;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiHasAccessModifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Has japicmp find what a program written against older jars could no longer compile or link against. */
final class ApiComparison {
    private static final Set<String> API =
            Set.of("dev.ringpool.executor", "dev.ringpool.queues", "dev.ringpool.queues.classic");

    /** Its Javadoc tells users not to implement it, because it may gain attributes. */
    private static final String MAY_GROW = "dev.ringpool.executor.RingPoolMXBean";

    private final List<String> breaks = new ArrayList<>();

    private ApiComparison() {}

    /** Returns one line for each break. */
    static List<String> breaks(List<Path> oldJars, List<Path> newJars) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        // A public class offers the methods of a package-private superclass through synthetic bridges.
        options.setIncludeSynthetic(true);
        options.setNoAnnotations(true);
        ApiComparison comparison = new ApiComparison();
        for (JApiClass type : new JarArchiveComparator(options).compare(archives(oldJars), archives(newJars))) {
            if (type.getOldClass()
                    .filter(old -> API.contains(old.getPackageName()))
                    .isPresent()) {
                comparison.check(type);
            }
        }
        return comparison.breaks;
    }

    private static List<JApiCmpArchive> archives(List<Path> jars) {
        return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "0")).toList();
    }

    private void check(JApiClass type) {
        String name = type.getFullyQualifiedName();
        check(name, "", type);
        check(name, "", type.getSuperclass());
        type.getInterfaces().forEach(parent -> check(name, "", parent));
        type.getConstructors().forEach(constructor -> checkMember(name, ".new", constructor));
        type.getMethods().forEach(method -> checkMember(name, "." + method.getName(), method));
        type.getFields().forEach(field -> checkMember(name, "." + field.getName(), field));
    }

    /** japicmp also reports package-private members, which no program could use. */
    private <M extends JApiCompatibility & JApiHasAccessModifier> void checkMember(String type, String name, M member) {
        if (!member.getAccessModifier().getOldModifier().equals(Optional.of(AccessModifier.PACKAGE_PROTECTED))) {
            check(type, name, member);
        }
    }

    private void check(String type, String member, JApiCompatibility element) {
        for (JApiCompatibilityChange change : element.getCompatibilityChanges()) {
            boolean allowed =
                    type.equals(MAY_GROW) && change.getType() == JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE;
            if (!allowed && !(change.isBinaryCompatible() && change.isSourceCompatible())) {
                breaks.add(type + member + ": " + change.getType());
            }
        }
    }
}
