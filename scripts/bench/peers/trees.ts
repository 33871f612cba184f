// Reading and building trees. Each run gets a fresh one, so that nothing is left cached from the run before.
import * as wasm from 'libxml2-wasm';
import type { XmlDocument, XmlElement } from '../../../src/index.js';
import { flattened, staged, timed, type Case, type Row } from './contest.js';
import { realFiles, RECORDS, type Sample } from './documents.js';
import { xmlwrap } from './libraries.js';

export function onTrees<Result>(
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

const SUMMARY = 'concat(count(//*), " ", count(//@*), " ", string-length(/), " ", /*/*[11])';

function build(isChecked: boolean): unknown {
  const doc = xmlwrap.XmlDocument.create('items');
  const { root } = doc;
  for (const { id, name, price } of RECORDS) {
    const item = root.appendElement('item');
    item.attributes.set('id', id);
    item.appendElement('name', name);
    item.appendElement('price', price).attributes.set('currency', 'EUR');
  }
  const summary = isChecked && doc.evaluate(SUMMARY);
  doc.dispose();
  return summary;
}

function buildTheirs(isChecked: boolean): unknown {
  const doc = wasm.XmlDocument.create();
  const root = doc.createRoot('items');
  for (const { id, name, price } of RECORDS) {
    const item = root.addElement('item');
    item.setAttr('id', id);
    item.addElement('name').addText(name);
    const amount = item.addElement('price');
    amount.addText(price);
    amount.setAttr('currency', 'EUR');
  }
  const summary = isChecked && doc.eval(SUMMARY);
  doc.dispose();
  return summary;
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
  build: {
    title: 'Build 20,000 records',
    targets: { 'libxml2-wasm': 2.5 },
    cases: () => [
      {
        name: 'Three elements each',
        contenders: { xmlwrap: timed(build), 'libxml2-wasm': timed(buildTheirs) },
      },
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
};
