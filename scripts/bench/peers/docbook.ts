import { join } from 'node:path';
import { debianPackage } from '../../build/apt.js';
import type { Sample } from './documents.js';

export async function docBookSchema(kind: 'rng' | 'xsd'): Promise<string> {
  const folder = await debianPackage('docbook5-xml');
  return join(folder, `usr/share/xml/docbook/schema/${kind}/5.0/docbook.${kind}`);
}

/** A DocBook 5 article, in which a section takes about 1.3 KB. */
export function docBookArticle(sections: number): Sample {
  const section = (_: unknown, index: number): string => `
  <section xml:id="step-${index}">
    <title>Step ${index}: the <command>backup</command> command</title>
    <para>Run it <emphasis role="strong">before</emphasis> you change <filename>/etc/part-${index}.conf</filename>,
      as <xref linkend="step-${(index * 7) % sections}"/> explains. The <link xlink:href="https://example.org/${index}">naïve
      way</link> copies every file, which takes long on a large disk.<footnote><para>About an hour.</para></footnote></para>
    <itemizedlist spacing="compact">
      <listitem><para>Stop the service with <option>--graceful</option>.</para></listitem>
      <listitem><para>Check that <literal>status</literal> prints <quote>idle</quote>.</para></listitem>
    </itemizedlist>
    <programlisting language="sh">backup --to /mnt/disk-${index} &amp;&amp; echo done</programlisting>
    <informaltable frame="all">
      <tgroup cols="2">
        <thead><row><entry>Option</entry><entry align="left">Meaning</entry></row></thead>
        <tbody><row><entry><option>--to</option></entry><entry>Where the copy goes</entry></row></tbody>
      </tgroup>
    </informaltable>
    <note><para>A second run copies only what has changed.</para></note>
  </section>`;
  const text = `<?xml version="1.0" encoding="UTF-8"?>
<article xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.0" xml:lang="en">
  <title>Keeping copies</title>${Array.from({ length: sections }, section).join('')}
</article>
`;
  return { name: 'DocBook article', bytes: Buffer.from(text) };
}
