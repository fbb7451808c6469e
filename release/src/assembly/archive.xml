<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <!-- Nearly all of it is jars, which are compressed already. -->
    <format>tar</format>
  </formats>
  <files>
    <file>
      <source>../hearth</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../charts/hearth/files/crd.yaml</source>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>charts/**</include>
        <include>docs/**</include>
        <include>examples/*.yaml</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../operator/target</directory>
      <outputDirectory>operator</outputDirectory>
      <includes>
        <include>hearth-operator.jar</include>
        <include>lib/*.jar</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../runtime-image/target/home</directory>
      <outputDirectory>runtime</outputDirectory>
      <!-- These fit only the JVM and the Python that made them. -->
      <excludes>
        <exclude>cds/**</exclude>
        <exclude>python/lib/**</exclude>
        <exclude>*.id</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
