<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project. ConsumerIT copies it out of the checkout, adds the README's example and sets the versions. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>app</groupId>
  <artifactId>app</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ringpool</groupId>
      <artifactId>ringpool-executor</artifactId>
      <version>${ringpool.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>${compiler-plugin.version}</version>
        <configuration>
          <!-- The absence of JSpecify and Micrometer must not show in a strict build. -->
          <failOnWarning>true</failOnWarning>
          <compilerArgs>
            <arg>-Xlint:all</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>${dependency-plugin.version}</version>
        <configuration>
          <outputFile>libraries.txt</outputFile>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
