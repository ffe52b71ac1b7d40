<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.headroom</groupId>
    <artifactId>headroom</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>headroom-demo</artifactId>
  <description>A small real shop under real load.</description>

  <dependencies>
  </dependencies>
</project>
