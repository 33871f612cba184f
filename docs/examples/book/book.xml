<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book SYSTEM "book.dtd">
<book xmlns:xi="http://www.w3.org/2001/XInclude">
  <title>A short book of &drink;</title>
  <xi:include href="chapters/leaves.xml"/>
  <xi:include href="chapters/brewing.xml"/>
</book>
