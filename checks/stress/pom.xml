<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ringpool</groupId>
    <artifactId>ringpool-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ringpool-stress</artifactId>
  <name>RingPool stress tests</name>
  <description>jcstress tests of memory ordering. Built by the stress profile only, and never published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <jcstress.version>0.16</jcstress.version>
    <!-- A regular expression that picks tests by name. -->
    <jcstress.tests>dev.ringpool</jcstress.tests>
    <!-- How many JVMs each test gets. The stress tests of the other modules read this property too. -->
    <stress.scale>1</stress.scale>
    <!-- A few seconds per test, in one JVM configuration. "-m default" tries them all, and takes hours. -->
    <jcstress.options>-f ${stress.scale} -fsm 1 -iters 3 -time 300 -sc false -af NONE -pth false -strideCount 4 -jvmArgs -XX:-TieredCompilation</jcstress.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ringpool</groupId>
      <artifactId>ringpool-executor</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jcstress</groupId>
              <artifactId>jcstress-core</artifactId>
              <version>${jcstress.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <executions>
          <execution>
            <id>jcstress</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${skipTests}</skip>
              <executable>${java.home}/bin/java</executable>
              <workingDirectory>${project.build.directory}</workingDirectory>
              <commandlineArgs>-cp %classpath dev.ringpool.stress.StressRun -t "${jcstress.tests}" ${jcstress.options}</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
