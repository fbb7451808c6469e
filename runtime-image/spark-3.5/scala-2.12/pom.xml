<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.hearth</groupId>
    <artifactId>hearth-spark-3.5</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>hearth-spark-3.5_2.12</artifactId>

  <properties>
    <scala.binary>2.12</scala.binary>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
