<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ringpool</groupId>
    <artifactId>ringpool-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ringpool-executor</artifactId>
  <name>RingPool executor</name>
  <description>A work-stealing ExecutorService that replaces a fixed thread pool.</description>

  <properties>
    <!-- The oldest that we support: code compiled against a newer one may link to methods that this one lacks. -->
    <micrometer.version>1.12.0</micrometer.version>
    <micrometer.newest.version>1.18.0</micrometer.newest.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ringpool</groupId>
      <artifactId>ringpool-queues</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>${slf4j.version}</version>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>${micrometer.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <!-- That of Spring Boot 3.5, the oldest that we support. -->
      <groupId>org.springframework</groupId>
      <artifactId>spring-context</artifactId>
      <version>6.2.19</version>
      <optional>true</optional>
      <exclusions>
        <exclusion>
          <groupId>io.micrometer</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
      <version>${micrometer.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <version>1.6.8</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <micrometer.version>${micrometer.version}</micrometer.version>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>second-runs</id>
      <activation>
        <property>
          <name>!test</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>newest-micrometer</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <groups>micrometer</groups>
                  <reportNameSuffix>newest-micrometer</reportNameSuffix>
                  <classpathDependencyExcludes>io.micrometer:*,io.prometheus:*,org.hdrhistogram:*</classpathDependencyExcludes>
                  <additionalClasspathDependencies>
                    <dependency>
                      <groupId>io.micrometer</groupId>
                      <artifactId>micrometer-registry-prometheus</artifactId>
                      <version>${micrometer.newest.version}</version>
                    </dependency>
                  </additionalClasspathDependencies>
                  <systemPropertyVariables>
                    <micrometer.version>${micrometer.newest.version}</micrometer.version>
                  </systemPropertyVariables>
                </configuration>
              </execution>
              <execution>
                <!-- Rings of four slots fill, chain and wrap all the time. -->
                <id>tiny-rings</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <groups>tiny-rings</groups>
                  <reportNameSuffix>tiny-rings</reportNameSuffix>
                  <systemPropertyVariables>
                    <dev.ringpool.test.ringSlots>4</dev.ringpool.test.ringSlots>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
