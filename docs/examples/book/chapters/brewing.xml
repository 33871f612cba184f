<?xml version="1.0" encoding="UTF-8"?>
<chapter id="brewing" status="draft">
  <title>Brewing</title>
  <para>Green leaves want cooler water than black ones.</para>
  <listing><xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="times.txt" parse="text"/></listing>
</chapter>
