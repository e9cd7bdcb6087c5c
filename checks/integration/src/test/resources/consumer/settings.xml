<?xml version="1.0" encoding="UTF-8"?>
<settings xmlns="http://maven.apache.org/SETTINGS/1.0.0">
  <mirrors>
    <!-- The enclosing build's local repository stands in for the network, and is only read. -->
    <mirror>
      <id>downloaded</id>
      <mirrorOf>*</mirrorOf>
      <url>${env.DOWNLOADED}</url>
    </mirror>
  </mirrors>
</settings>
