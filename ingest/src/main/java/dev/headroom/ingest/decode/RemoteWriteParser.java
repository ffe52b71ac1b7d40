package dev.headroom.ingest.decode;

import com.google.protobuf.CodedInputStream;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import dev.headroom.ingest.decode.ProtobufMessage.Encoding;
import dev.headroom.ingest.decode.ProtobufMessage.WireField;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.xerial.snappy.Snappy;

/** Prometheus remote write: {@code prometheus.WriteRequest} and {@code io.prometheus.write.v2.Request}, in snappy blocks. */
enum RemoteWriteParser implements FormatParser {
    V1(1, 4),
    V2(5, 3);

    private static final long SPELLING = StableHash.mix(StableHash.SEED, "remote write");
    private static final int LABELS = 1;
    private static final int SAMPLES = 2;
    private static final int LABEL_TAG = LABELS << 3 | 2;
    private static final int SAMPLE_TAG = SAMPLES << 3 | 2;
    private static final int VALUE_TAG = 1 << 3 | 1;
    private static final int TIME_TAG = 2 << 3;
    private static final WireField LABEL = new WireField(LABELS, "labels");
    private static final WireField LABEL_NAME = new WireField(1, "name");
    private static final WireField LABEL_VALUE = new WireField(2, "value");
    private static final WireField SYMBOLS = new WireField(4, "symbols");

    private final int seriesField;
    private final int histogramsField;

    RemoteWriteParser(int seriesField, int histogramsField) {
        this.seriesField = seriesField;
        this.histogramsField = histogramsField;
    }

    @Override
    public void read(byte[] body, SampleCollector collector) throws IOException {
        BinaryProtobufMessage request = new BinaryProtobufMessage(uncompressed(body));
        List<String> symbols = symbols(request);
        CodedInputStream in = request.open();
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            if (tag >>> 3 == seriesField) {
                BinaryProtobufMessage series = request.nested(in, tag);
                try {
                    series(series, symbols, collector);
                } catch (BadInputException e) {
                    collector.refuse(
                            String.valueOf(e.getMessage()),
                            () -> series.asText().replaceAll("\\p{Cntrl}+", " "));
                }
            } else if (tag >>> 3 == V1.seriesField + V2.seriesField - seriesField) {
                throw new BadInputException(
                        "its Content-Type names the other version of remote write than its body has");
            } else {
                in.skipField(tag);
            }
        }
    }

    private static byte[] uncompressed(byte[] body) {
        if (body.length == 0) {
            return body;
        }
        try {
            FormatParser.checkDecompressed(Snappy.uncompressedLength(body));
            return Snappy.uncompress(body);
        } catch (IOException e) {
            throw new BadInputException("it is not in snappy's block format");
        }
    }

    private List<String> symbols(BinaryProtobufMessage request) {
        List<String> symbols = new ArrayList<>();
        if (this == V2) {
            request.each(SYMBOLS, symbol -> {
                if (symbols.size() >= IngestLimits.SAMPLES_PER_BODY) {
                    throw new TooLargeException("it holds more than " + IngestLimits.SAMPLES_PER_BODY + " symbols");
                }
                symbols.add(((BinaryProtobufMessage) symbol).asText());
            });
        }
        return symbols;
    }

    /** The usual series, of labels and then one sample, is read in one pass. */
    private void series(BinaryProtobufMessage message, List<String> symbols, SampleCollector collector)
            throws IOException {
        CodedInputStream in = message.open();
        int tag = in.readTag();
        int labelBytes = 0;
        for (; tag == LABEL_TAG; tag = in.readTag()) {
            in.skipRawBytes(in.readRawVarint32());
            labelBytes = in.getTotalBytesRead();
        }
        boolean usual = this == V1 && tag == SAMPLE_TAG && isLastField(message, in.getTotalBytesRead());
        Series series = this == V2
                ? referenced(message, symbols)
                : labelled(message, usual ? labelBytes : bytesUpToLastLabel(message));
        for (; tag != 0; tag = in.readTag()) {
            if (tag >>> 3 == SAMPLES) {
                sample(in, tag, series, collector);
            } else if (tag >>> 3 == histogramsField) {
                NativeHistogram.read(message.nested(in, tag), series, collector);
            } else {
                in.skipField(tag);
            }
        }
    }

    /** Whether a length of one byte stands at an offset, and reaches to the message's end. */
    private static boolean isLastField(BinaryProtobufMessage message, int offset) {
        int at = message.from() + offset;
        return at < message.to() && message.bytes()[at] == message.to() - at - 1;
    }

    private static void sample(CodedInputStream in, int sampleTag, Series series, SampleCollector collector)
            throws IOException {
        if (sampleTag != SAMPLE_TAG) {
            throw BinaryProtobufMessage.damaged();
        }
        int outer = in.pushLimit(in.readRawVarint32());
        double value = 0;
        long millis = 0;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            switch (tag) {
                case VALUE_TAG -> value = in.readDouble();
                case TIME_TAG -> millis = in.readInt64();
                default -> in.skipField(tag);
            }
        }
        in.popLimit(outer);
        collector.add(series, millis, value);
    }

    private static int bytesUpToLastLabel(BinaryProtobufMessage message) throws IOException {
        CodedInputStream in = message.open();
        int labelBytes = 0;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            in.skipField(tag);
            labelBytes = tag >>> 3 == LABELS ? in.getTotalBytesRead() : labelBytes;
        }
        return labelBytes;
    }

    /** Senders write the labels first, so the bytes up to the last of them stand for the series. */
    private static Series labelled(BinaryProtobufMessage message, int labelBytes) {
        return SeriesCache.get(SPELLING, message.bytes(), message.from(), message.from() + labelBytes, () -> {
            Map<String, String> labels = new HashMap<>();
            message.each(LABEL, label -> {
                if (labels.size() <= IngestLimits.LABELS_PER_SERIES) {
                    labels.put(label.text(LABEL_NAME), label.text(LABEL_VALUE));
                }
            });
            return Series.of(labels.getOrDefault(Selector.NAME, ""), labels);
        });
    }

    private static Series referenced(BinaryProtobufMessage message, List<String> symbols) {
        long[] references = message.wholes(LABEL, Encoding.UNSIGNED);
        if (references.length % 2 != 0 || Arrays.stream(references).anyMatch(at -> at < 0 || at >= symbols.size())) {
            throw new BadInputException("a series refers to symbols that the request does not have");
        }
        Map<String, String> labels = new HashMap<>();
        for (int i = 0; i < references.length; i += 2) {
            labels.put(symbols.get((int) references[i]), symbols.get((int) references[i + 1]));
        }
        return SeriesCache.shared(Series.of(labels.getOrDefault(Selector.NAME, ""), labels));
    }
}
