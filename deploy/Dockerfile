# From the root of the checkout: docker build -f deploy/Dockerfile -t headroom .
FROM maven:3.9-eclipse-temurin-17 AS build
COPY . /source
WORKDIR /source
RUN mvn -B -q -Dmaven.test.skip=true -pl app -am package \
 && mkdir /opt/headroom \
 && tar -xzf app/target/headroom-*.tar.gz -C /opt/headroom --strip-components=1

FROM eclipse-temurin:17-jre
COPY --from=build /opt/headroom /opt/headroom
RUN useradd --system --uid 9740 headroom && install -d -o headroom /data
USER 9740
VOLUME /data
EXPOSE 9740
ENV JAVA_OPTS=-XX:MaxRAMPercentage=65
ENTRYPOINT ["/opt/headroom/headroom"]
CMD ["run", "--listen", "0.0.0.0:9740", "--data-dir", "/data"]
