// The API of libxmljs2, beside the native binding. Neither frees a document before V8 collects it.
import type * as Libxmljs2 from '../../../src/compat/libxmljs2/index.js';
import { timed, type Case, type Contender, type Row } from './contest.js';
import { realFiles, RECORDS } from './documents.js';
import { libxmljs2, require, type Binding } from './libraries.js';

async function onBoth(name: string, make: (library: Binding) => Contender): Promise<Case> {
  const ours = require('./dist/libxmljs2.cjs') as Binding;
  return { name, contenders: { xmlwrap: make(ours), libxmljs2: make(await libxmljs2()) } };
}

function findAndRead(library: Binding, bytes: Buffer): Contender {
  return timed(() => {
    let length = 0;
    for (const element of library.parseXml(bytes).find<Libxmljs2.Element>('//*[@type or @name]')) {
      const type = (element.attr('type') ?? element.attr('name'))?.value() ?? '';
      length += element.name().length + type.length + element.text().length;
    }
    return length;
  });
}

type Add = (library: Binding, list: Libxmljs2.Element, record: (typeof RECORDS)[number]) => void;

const STYLES: Record<string, Add> = {
  '`node` and `attr`'(_, list, { id, name, price }) {
    const item = list.node('item').attr({ id, kind: 'book' });
    item.node('name', name);
    item.node('price', price).attr('currency', 'EUR');
  },
  'Constructors, `text` and `addChild`'({ Element, Text }, list, { id, name, price }) {
    const doc = list.doc();
    const item = new Element(doc, 'item').attr('id', id);
    item.addChild(new Element(doc, 'name').text(name));
    item.addChild(new Element(doc, 'price').addChild(new Text(doc, price)));
    list.addChild(item);
  },
};

function build(library: Binding, add: Add): Contender {
  return timed((isChecked) => {
    const doc = new library.Document();
    const list = doc.node('stock');
    for (const record of RECORDS) add(library, list, record);
    return isChecked && doc.toString();
  });
}

export const DROP_INS: Record<string, Row> = {
  'drop-in': {
    title: 'Parse, find and read through `xmlwrap/libxmljs2`',
    targets: { libxmljs2: 1 },
    needsOwnProcesses: true,
    async cases() {
      const cases: Case[] = [];
      for (const { name, bytes } of await realFiles())
        cases.push(await onBoth(name, (library) => findAndRead(library, bytes)));
      return cases;
    },
  },
  'drop-in-build': {
    title: 'Build 20,000 records through `xmlwrap/libxmljs2`',
    targets: { libxmljs2: 1 },
    needsOwnProcesses: true,
    async cases() {
      const cases: Case[] = [];
      for (const [name, add] of Object.entries(STYLES))
        cases.push(await onBoth(name, (library) => build(library, add)));
      return cases;
    },
  },
};
