// A DocBook 5.0 article of any size that is valid by its DTD, its XSD and its RELAX NG schema.

const section = (n: number): string => `<section xml:id="section-${n}">
<title>Pump ${n}</title>
<para>Check the <emphasis role="strong">seals</emphasis> before each use, as
<xref linkend="section-${n >> 1}"/> describes. Then run
<command>prime</command> with
<option>--dry</option>, and read
<filename class="directory">/var/log/pump</filename>.</para>
<itemizedlist spacing="compact">
<listitem>
<para>Close the inlet.</para>
</listitem>
<listitem>
<para>Drain the
<link linkend="table-${n}">housing</link>.</para>
</listitem>
</itemizedlist>
<variablelist>
<varlistentry>
<term>Head</term>
<listitem>
<para>The height to which it lifts.</para>
</listitem>
</varlistentry>
</variablelist>
<table xml:id="table-${n}" frame="all">
<title>Ratings</title>
<tgroup cols="2">
<tbody>
<row>
<entry align="left">Flow</entry>
<entry>${n} l/min</entry>
</row>
</tbody>
</tgroup>
</table>
<figure>
<title>The housing</title>
<mediaobject>
<imageobject>
<imagedata fileref="pump-${n}.png" align="center"/>
</imageobject>
</mediaobject>
</figure>
<note>
<para>Never run it dry for long.</para>
</note>
<programlisting language="sh" linenumbering="numbered">prime --pump ${n}</programlisting>
</section>
`;

/** Each start tag but that of `emphasis` begins a line. */
export function docBookArticle(sections: number): string {
  return `<article xmlns="http://docbook.org/ns/docbook" version="5.0">
<title>Pumps</title>
${Array.from({ length: sections }, (_, n) => section(n)).join('')}</article>
`;
}
