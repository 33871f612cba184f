// One stage of huge-stream.bench.ts, in a process of its own. It prints what it counted and its peak memory.
import { createWriteStream } from 'node:fs';
import {
  EventParser,
  RelaxNg,
  streamElements,
  XmlWriter,
  Xsd,
  type Report,
} from '../../src/index.js';
import { fileSource, validateFile } from '../../src/node-entry.js';

const [stage = '', path = '', size = ''] = process.argv.slice(2);

const DOCTYPE = `<!DOCTYPE wiki [<!ENTITY licence "CC BY-SA"><!ELEMENT wiki (page*)>
<!ELEMENT page (title, text, m:licence)><!ELEMENT title (#PCDATA)><!ELEMENT text (#PCDATA)>
<!ATTLIST page id CDATA #REQUIRED kind (article | talk) "article">
<!ELEMENT m:licence (#PCDATA)><!ATTLIST m:licence xmlns:m CDATA #REQUIRED>]>`.replaceAll('\n', '');

const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="wiki"><complexType><sequence>
  <element name="page" maxOccurs="unbounded"><complexType>
    <sequence>
      <element name="title" type="token"/><element name="text" type="string"/>
      <any namespace="urn:meta" processContents="lax"/>
    </sequence>
    <attribute name="id" type="unsignedLong" use="required"/><attribute name="kind" type="NMTOKEN"/>
  </complexType></element>
</sequence></complexType></element></schema>`;

const COMPACT = `namespace m = "urn:meta"
element wiki {
  element page {
    attribute id { xsd:unsignedLong }, attribute kind { "article" | "talk" }?,
    element title { xsd:token { minLength = "1" } }, element text { text }, element m:* { text }
  }+
}`;

const TEXT = `Café & crème, ${'and a line of plain words to go with them. '.repeat(20)}`;

/** The sum of the pages' ids, or for a validation 0. */
type Stage = () => Promise<number>;

function verdict({ valid, diagnostics }: Report): number {
  if (!valid) throw new Error(`Not valid: ${JSON.stringify(diagnostics[0])}`);
  return 0;
}

const STAGES: Record<string, Stage> = {
  // All on one line, so that the column too passes 32 bits.
  async XmlWriter() {
    const destination = createWriteStream(path);
    const writer = new XmlWriter({ destination }).declaration().raw(DOCTYPE).pushElement('wiki');
    let sum = 0;
    for (let id = 1; destination.bytesWritten < Number(size); sum += id++) {
      writer.pushElement('page').attribute('id', id);
      writer.pushElement('title').text('Page ').text(id).pop().pushElement('text').text(TEXT).pop();
      writer.pushElement('m:licence', 'urn:meta').raw('&licence;').pop().pop();
      if (writer.needsDrain) await writer.drain();
    }
    await writer.end();
    return sum;
  },
  async EventParser() {
    let sum = 0;
    let characters = 0;
    const parser = new EventParser({
      startElement: (name, { id }) => (sum += name === 'page' ? Number(id) : 0),
      text: (text) => (characters += text.length),
    });
    await parser.parse(fileSource(path));
    if (parser.column < Math.max(characters, 0.99 * Number(size)))
      throw new Error(`The document ended in column ${parser.column}`);
    return sum;
  },
  async streamElements() {
    let sum = 0;
    for await (const page of streamElements(fileSource(path), 'page'))
      sum += Number(page.find('title')?.text.slice('Page '.length));
    return sum;
  },
  'DTD validation': async () => verdict(await validateFile(path)),
  'XSD validation': async () => verdict(await validateFile(path, { schema: Xsd.compile(SCHEMA) })),
  'RELAX NG validation': async () =>
    verdict(await validateFile(path, { schema: RelaxNg.compile(COMPACT) })),
};

const start = performance.now();
const sum = await (STAGES[stage] as Stage)();
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ sum, seconds, peak: process.resourceUsage().maxRSS * 1024 }));
