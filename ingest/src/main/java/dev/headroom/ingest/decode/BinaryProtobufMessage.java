package dev.headroom.ingest.decode;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * A message in protobuf's binary encoding, read in place. Generated classes would build the whole request as objects,
 * which can take fifty times its size.
 */
record BinaryProtobufMessage(byte[] bytes, int from, int to) implements ProtobufMessage {
    private static final int MAX_REPEATED = 1_000_000;

    @FunctionalInterface
    private interface Visitor {
        /** Consumes one value of a wire type. */
        void visit(CodedInputStream in, int tag) throws IOException;
    }

    BinaryProtobufMessage(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    static BadInputException damaged() {
        return new BadInputException("it is not valid protobuf");
    }

    CodedInputStream open() {
        CodedInputStream in = CodedInputStream.newInstance(bytes, from, to - from);
        in.setRecursionLimit(IngestLimits.NESTING);
        return in;
    }

    /** The length-delimited value at a stream from {@link #open}, which moves past it. */
    BinaryProtobufMessage nested(CodedInputStream in, int tag) throws IOException {
        if (WireFormat.getTagWireType(tag) != WireFormat.WIRETYPE_LENGTH_DELIMITED) {
            throw damaged();
        }
        int length = in.readRawVarint32();
        int start = from + in.getTotalBytesRead();
        in.skipRawBytes(length);
        return new BinaryProtobufMessage(bytes, start, start + length);
    }

    private boolean visit(WireField key, Visitor visitor) {
        boolean found = false;
        try {
            CodedInputStream in = open();
            for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
                if (WireFormat.getTagFieldNumber(tag) == key.number()) {
                    found = true;
                    visitor.visit(in, tag);
                } else {
                    in.skipField(tag);
                }
            }
        } catch (IOException e) {
            throw damaged();
        }
        return found;
    }

    @Override
    public boolean has(WireField key) {
        return visit(key, CodedInputStream::skipField);
    }

    @Override
    public void each(WireField key, Consumer<ProtobufMessage> visitor) {
        visit(key, (in, tag) -> visitor.accept(nested(in, tag)));
    }

    @Override
    public String text(WireField key) {
        String[] last = {""};
        visit(key, (in, tag) -> last[0] = nested(in, tag).asText());
        return last[0];
    }

    String asText() {
        return LineSplitter.text(bytes, from, to);
    }

    @Override
    public long whole(WireField key, Encoding encoding) {
        long[] last = {0};
        numbers(key, encoding, value -> last[0] = value);
        return last[0];
    }

    @Override
    public double real(WireField key) {
        return Double.longBitsToDouble(whole(key, Encoding.FIXED));
    }

    @Override
    public long[] wholes(WireField key, Encoding encoding) {
        LongStream.Builder values = LongStream.builder();
        int[] count = {0};
        numbers(key, encoding, value -> {
            if (++count[0] > MAX_REPEATED) {
                throw new TooLargeException("one of its lists has more than " + MAX_REPEATED + " numbers");
            }
            values.add(value);
        });
        return values.build().toArray();
    }

    @Override
    public double[] reals(WireField key) {
        return Arrays.stream(wholes(key, Encoding.FIXED))
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
    }

    /** Numbers may come packed or one by one. */
    private void numbers(WireField key, Encoding encoding, LongConsumer to) {
        int plain = encoding == Encoding.FIXED ? WireFormat.WIRETYPE_FIXED64 : WireFormat.WIRETYPE_VARINT;
        visit(key, (in, tag) -> {
            if (WireFormat.getTagWireType(tag) == plain) {
                to.accept(number(in, encoding));
            } else {
                for (CodedInputStream packed = nested(in, tag).open(); !packed.isAtEnd(); ) {
                    to.accept(number(packed, encoding));
                }
            }
        });
    }

    private static long number(CodedInputStream in, Encoding encoding) throws IOException {
        return switch (encoding) {
            case UNSIGNED -> in.readUInt64();
            case ZIGZAG -> in.readSInt64();
            case FIXED -> in.readFixed64();
        };
    }
}
