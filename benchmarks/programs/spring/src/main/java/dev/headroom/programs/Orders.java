package dev.headroom.programs;

import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Three routes with three different limits: the processor, the connection pool, and a lock that has no metric. */
@SpringBootApplication
@RestController
public class Orders {
    public record Order(int id, String reference, double total) {}

    private final JdbcTemplate database;
    private final Lock ledger = new ReentrantLock(true);

    Orders(JdbcTemplate database) {
        this.database = database;
    }

    public static void main(String[] arguments) {
        SpringApplication.run(Orders.class, arguments);
    }

    @GetMapping("/orders")
    List<Order> orders() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return IntStream.range(0, random.nextInt(1000, 4000))
                .mapToObj(id -> new Order(id, new UUID(random.nextLong(), id).toString(), random.nextDouble(500)))
                .sorted(Comparator.comparing(Order::reference))
                .limit(400)
                .toList();
    }

    @GetMapping("/stock")
    String stock() {
        database.execute("select pg_sleep(0.01 + random() * 0.03)");
        return "in stock";
    }

    @GetMapping("/pay")
    String pay() throws InterruptedException {
        ledger.lock();
        try {
            Thread.sleep(ThreadLocalRandom.current().nextInt(2, 12));
        } finally {
            ledger.unlock();
        }
        return "paid";
    }
}
