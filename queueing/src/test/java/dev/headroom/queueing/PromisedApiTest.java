package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.api.Internal;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the API to {@code promised-api.txt}. Whatever is public and not {@link Internal} is promised, and a line of that
 * file is never changed or removed once it has been released.
 */
class PromisedApiTest {
    private static final String ROOT = "dev.headroom.queueing.";
    private static final Path PROMISED = Path.of("promised-api.txt");

    @Test
    void nothingPromisedHasChangedOrGone() throws IOException {
        assertThat(Files.readAllLines(PROMISED)).isSubsetOf(signatures());
    }

    @Test
    void nothingIsPromisedByAccident() throws IOException {
        Set<String> unlisted = signatures();
        Files.readAllLines(PROMISED).forEach(unlisted::remove);
        assertThat(unlisted)
                .withFailMessage(
                        "Hide these, mark them @Internal, or add them to %s:%n%s",
                        PROMISED, String.join("\n", unlisted))
                .isEmpty();
    }

    @Test
    void promisedSignaturesNameOnlyPromisedTypesAndTheJdk() throws IOException {
        List<String> promised =
                types().stream().map(type -> brief(type.getName())).toList();
        Pattern qualified = Pattern.compile("(?<![\\w.$])(?:[a-z]+\\.)*[A-Z][\\w$]+(?![\\w$.(])");
        for (String signature : signatures()) {
            assertThat(qualified
                            .matcher(signature.replaceFirst("#\\w+", ""))
                            .results()
                            .map(found -> found.group()))
                    .as(signature)
                    .allMatch(name -> name.startsWith("java.") || promised.contains(name));
        }
    }

    private static Set<String> signatures() throws IOException {
        Set<String> lines = new TreeSet<>();
        for (Class<?> type : types()) {
            String name = brief(type.getName());
            lines.add(name + " is " + (type.isInterface() ? "an interface" : "a class"));
            Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                    .filter(parent -> parent != Object.class)
                    .forEach(parent -> lines.add(name + " extends " + brief(parent.getTypeName())));
            for (Constructor<?> constructor : type.getDeclaredConstructors()) {
                if (isPromised(constructor)) {
                    lines.add(name + "#new" + parameters(constructor.toGenericString()));
                }
            }
            for (Method method : type.getDeclaredMethods()) {
                if (isPromised(method)
                        && !Set.of("equals", "hashCode", "toString").contains(method.getName())) {
                    lines.add(describe(
                            method,
                            parameters(method.toGenericString()),
                            method.getGenericReturnType().getTypeName()));
                }
            }
            for (Field field : type.getDeclaredFields()) {
                if (isPromised(field)) {
                    lines.add(describe(field, "", field.getGenericType().getTypeName()));
                }
            }
        }
        return lines;
    }

    private static String describe(Member member, String parameters, String type) {
        return brief(member.getDeclaringClass().getName()) + "#" + member.getName() + parameters + ": "
                + (Modifier.isStatic(member.getModifiers()) ? "static " : "") + brief(type);
    }

    /** With the checked exceptions, if there are any. */
    private static String parameters(String declaration) {
        return brief(declaration.substring(declaration.indexOf('(')));
    }

    private static String brief(String text) {
        return text.replace(ROOT, "");
    }

    private static List<Class<?>> types() throws IOException {
        Path classes = Path.of("target", "classes");
        try (Stream<Path> files = Files.walk(classes)) {
            return files.map(file -> classes.relativize(file).toString().replace(File.separatorChar, '.'))
                    .filter(name -> name.endsWith(".class"))
                    .<Class<?>>map(name -> load(name.substring(0, name.length() - ".class".length())))
                    .filter(PromisedApiTest::isPromised)
                    .toList();
        }
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name);
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    private static boolean isPromised(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !type.isAnnotationPresent(Internal.class)
                && !type.getPackage().isAnnotationPresent(Internal.class)
                && (type.getEnclosingClass() == null || isPromised(type.getEnclosingClass()));
    }

    private static <M extends Member & AnnotatedElement> boolean isPromised(M member) {
        return (Modifier.isPublic(member.getModifiers()) || Modifier.isProtected(member.getModifiers()))
                && !member.isSynthetic()
                && !member.isAnnotationPresent(Internal.class);
    }
}
