package dev.headroom.queueing.document;

import dev.headroom.queueing.api.Internal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** The one place where a file's bytes become text: gzip, byte-order marks, UTF-16 and UTF-32 are detected. */
@Internal
public final class TextDecoder {
    private static final int BUFFER = 1 << 16;

    private record Signature(Pattern firstBytes, int skipped, String charset) {
        Signature(String firstBytes, int skipped, String charset) {
            this(Pattern.compile(firstBytes), skipped, charset);
        }
    }

    private static final List<Signature> SIGNATURES = List.of(
            new Signature("efbbbf", 3, "UTF-8"),
            new Signature("fffe0000", 4, "UTF-32LE"),
            new Signature("0000feff", 4, "UTF-32BE"),
            new Signature("fffe", 2, "UTF-16LE"),
            new Signature("feff", 2, "UTF-16BE"),
            new Signature("(?!00)..00(?!00)..00", 0, "UTF-16LE"),
            new Signature("00(?!00)..00(?!00)..", 0, "UTF-16BE"));

    private TextDecoder() {}

    /**
     * Streams bytes as text, in {@code unmarked} unless they mark another encoding. Bytes that do not fit the encoding
     * make the reader throw {@link java.nio.charset.CharacterCodingException}.
     */
    public static Reader open(InputStream bytes, Charset unmarked) throws IOException {
        InputStream in = unzipped(bytes);
        return new InputStreamReader(in, charset(in, unmarked).newDecoder());
    }

    /** A whole small file. */
    public static String read(Path file, int maxBytes) {
        return read(file, maxBytes, text -> false);
    }

    /** @param harmless whether the text will do with U+FFFD for each byte that does not fit its encoding */
    static String read(Path file, int maxBytes, Predicate<String> harmless) {
        try (InputStream in = unzipped(Files.newInputStream(file))) {
            Charset charset = charset(in, StandardCharsets.UTF_8);
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new BadInputException(file + ": is larger than the limit of " + (maxBytes >> 20) + " MB.");
            }
            CharBuffer text = CharBuffer.allocate(bytes.length);
            boolean failed = charset.newDecoder()
                    .decode(ByteBuffer.wrap(bytes), text, true)
                    .isError();
            String decoded = text.flip().toString();
            if (failed) {
                String replaced = new String(bytes, charset);
                if (harmless.test(replaced)) {
                    return replaced;
                }
                long line = 1 + decoded.chars().filter(c -> c == '\n').count();
                throw new BadInputException(
                        file + ":" + line + ": has a character that is not " + charset + ". Save the file as UTF-8.");
            }
            return decoded;
        } catch (IOException e) {
            throw new BadInputException(file + ": " + cause(file, e));
        }
    }

    /** Why a file could not be read or written, in plain words. */
    public static String cause(Path file, IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder.";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied.";
        }
        return Files.isDirectory(file) ? "is a folder, not a file." : String.valueOf(failure.getMessage());
    }

    private static InputStream unzipped(InputStream bytes) throws IOException {
        InputStream in = new BufferedInputStream(bytes, BUFFER);
        return peek(in).startsWith("1f8b") ? new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER) : in;
    }

    private static Charset charset(InputStream in, Charset unmarked) throws IOException {
        String first = peek(in);
        for (Signature signature : SIGNATURES) {
            if (signature.firstBytes().matcher(first).lookingAt()) {
                in.skipNBytes(signature.skipped());
                return Charset.forName(signature.charset());
            }
        }
        return unmarked;
    }

    private static String peek(InputStream in) throws IOException {
        in.mark(4);
        byte[] first = in.readNBytes(4);
        in.reset();
        return HexFormat.of().formatHex(first);
    }
}
