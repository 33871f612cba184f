// Reading a tree. Each run gets a fresh one, so that nothing is left cached from the run before.
import * as wasm from 'libxml2-wasm';
import type { XmlDocument, XmlElement } from '../../../src/index.js';
import { flattened, staged, timed, type Case, type Contender, type Row } from './contest.js';
import { billOfMaterials, realFiles, type Sample } from './documents.js';
import { libxmljs2, require, xmlwrap, type Binding } from './libraries.js';

function onTrees<Result>(
  { name, bytes }: Sample,
  ours: (doc: XmlDocument) => Result,
  theirs: (doc: wasm.XmlDocument) => Result,
  digest: (result: Result) => unknown = (result) => result,
): Case {
  const close = (doc: { dispose(): void }): void => doc.dispose();
  const open = (): XmlDocument => xmlwrap.parse(bytes);
  // We add the DTD's default attributes unasked, and libxml2-wasm does with this option.
  const option = wasm.ParseOption.XML_PARSE_DTDATTR;
  const openTheirs = (): wasm.XmlDocument => wasm.XmlDocument.fromBuffer(bytes, { option });
  return {
    name,
    contenders: {
      xmlwrap: staged({ open, run: ours, close, digest }),
      'libxml2-wasm': staged({ open: openTheirs, run: theirs, close, digest }),
    },
  };
}

/** These two add up the lengths of all local names, attributes and text. */
function walk(element: XmlElement): number {
  let length = element.localName.length;
  for (const [name, value] of element.attributes) length += name.length + value.length;
  for (let node = element.firstChild; node; node = node.next)
    length += node.type === 'element' ? walk(node) : node.text.length;
  return length;
}

function walkTheirs(element: wasm.XmlElement): number {
  let length = element.name.length;
  for (const { prefix, name, value } of element.attrs)
    length += (prefix ? prefix.length + 1 : 0) + name.length + value.length;
  for (let node = element.firstChild; node; node = node.next)
    length += node instanceof wasm.XmlElement ? walkTheirs(node) : node.content.length;
  return length;
}

/** We keep the prolog as it was typed, and libxml2 writes it anew. */
function fromRoot(markup: string): string {
  const name = /<\/([^>]+)>\s*$/.exec(markup.slice(-100))?.[1] ?? '';
  return markup.slice(markup.indexOf(`\n<${name}`)).trim();
}

function findAndRead(library: Binding, bytes: Buffer): Contender {
  return timed(() => {
    let length = 0;
    for (const element of library.parseXml(bytes).find('//*[@type or @name]')) {
      const type = (element.attr('type') ?? element.attr('name'))?.value() ?? '';
      length += element.name().length + type.length + element.text().length;
    }
    return length;
  }, true);
}

const namespaces = { b: 'http://cyclonedx.org/schema/bom/1.6' };

function selection(sample: Sample, xpath: string): Case {
  return onTrees(
    sample,
    (doc) => Array.from(doc.select(xpath, { namespaces }), (node) => node.text),
    (doc) => Array.from(doc.find(xpath, namespaces), (node) => node.content),
  );
}

export const TREES: Record<string, Row> = {
  walk: {
    title: 'Walk all nodes',
    targets: { 'libxml2-wasm': 2.5 },
    cases: async () =>
      (await realFiles()).map((sample) =>
        onTrees(
          sample,
          (doc) => walk(doc.root),
          (doc) => walkTheirs(doc.root),
        ),
      ),
  },
  xpath: {
    title: 'XPath with 10,000 results, reading each',
    targets: { 'libxml2-wasm': 1.5 },
    cases: async () => [
      ...(await realFiles()).map((sample) => selection(sample, '(//@*)[position() <= 10000]')),
      selection(billOfMaterials(10_000), '/b:bom/b:components/b:component/b:name'),
    ],
  },
  serialise: {
    title: 'Serialise to a string',
    targets: { 'libxml2-wasm': 1.5 },
    cases: async () =>
      (await realFiles()).map((sample) =>
        onTrees(
          sample,
          (doc) => flattened(doc.toString()),
          (doc) => flattened(doc.toString({ format: false })),
          fromRoot,
        ),
      ),
  },
  'drop-in': {
    title: 'Parse, find and read through `xmlwrap/libxmljs2`',
    targets: { libxmljs2: 1 },
    async cases() {
      const ours = require('./dist/libxmljs2.cjs') as Binding;
      const native = await libxmljs2();
      return (await realFiles()).map(({ name, bytes }) => ({
        name,
        contenders: { xmlwrap: findAndRead(ours, bytes), libxmljs2: findAndRead(native, bytes) },
      }));
    },
  },
};
