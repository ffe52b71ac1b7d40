package dev.headroom.ingest.decode;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.xerial.snappy.Snappy;

/** Writes protobuf field by field, for the messages of remote write. */
final class Wire {
    private interface Writing {
        void to(CodedOutputStream out) throws IOException;
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    private Wire write(Writing writing) {
        try {
            CodedOutputStream out = CodedOutputStream.newInstance(bytes);
            writing.to(out);
            out.flush();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Wire text(int field, String value) {
        return write(out -> out.writeString(field, value));
    }

    Wire real(int field, double value) {
        return write(out -> out.writeDouble(field, value));
    }

    Wire whole(int field, long value) {
        return write(out -> out.writeInt64(field, value));
    }

    Wire signed(int field, long value) {
        return write(out -> out.writeSInt64(field, value));
    }

    Wire packed(int field, byte... small) {
        return write(out -> out.writeByteArray(field, small));
    }

    Wire message(int field, Wire value) {
        return packed(field, value.bytes.toByteArray());
    }

    Wire label(String name, String value) {
        return message(1, new Wire().text(1, name).text(2, value));
    }

    Wire sample(double value, long millis) {
        return message(2, new Wire().real(1, value).whole(2, millis));
    }

    byte[] snappy() {
        try {
            return Snappy.compress(bytes.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
