// XPath as users write it. Each run gets a fresh tree, so no handle is left from the run before.
import type * as wasm from 'libxml2-wasm';
import type { XmlElement } from '../../../src/index.js';
import type { Case, Row } from './contest.js';
import { billOfMaterials, realFiles, type Sample } from './documents.js';
import { onTrees } from './trees.js';

const namespaces = {
  b: 'http://cyclonedx.org/schema/bom/1.6',
  g: 'http://www.gtk.org/introspection/core/1.0',
  m: 'http://www.freedesktop.org/standards/shared-mime-info',
};

/**
 * By file. Some find few nodes by name, and others read every element or give a handle for most. A
 * union, the other axes and `normalize-space` have no shortcut of their own.
 */
const LARGE: Record<string, string[]> = {
  'Gio-2.0.gir': [
    '//g:method/g:parameters/g:parameter',
    '//g:parameter[@name = "cancellable"]',
    '//g:class[g:implements]/@name',
    '//g:doc[contains(., "deprecated")]',
    '//g:parameters/g:parameter[last()]',
    '//*[local-name() = "constant"]',
    '//g:interface/g:method | //g:interface/g:property',
    '//g:type/@name',
    '//g:parameter/following-sibling::g:parameter[1]',
  ],
  'freedesktop.org.xml': [
    '//m:mime-type[starts-with(@type, "image/")]',
    '//m:mime-type[count(m:glob) > 2]',
    '//m:mime-type[m:sub-class-of/@type = "text/plain"]/m:comment[1]',
    '//m:glob[@pattern = "*.xml"]/ancestor::m:mime-type',
    '//m:mime-type/m:comment',
  ],
  'iso_639-3.xml': ['count(//iso_639_3_entry[@type = "E" and @scope = "I"])', '//@id'],
  'ru.xml': [
    '//unit[@type = "length-meter"]//text()',
    '//displayName[normalize-space() = "евро"]',
    '//*[@alt]',
  ],
};

function large(sample: Sample, xpath: string, isEdited: boolean): Case {
  const size = (value: unknown): unknown =>
    typeof value === 'object' ? (value as unknown[]).length : value;
  const { contenders } = onTrees(
    sample,
    (doc) => {
      // Any edit makes a tree lose its outline.
      if (isEdited) doc.createComment('');
      return size(doc.evaluate(xpath, { namespaces }));
    },
    (doc) => size(doc.eval(xpath, namespaces)),
  );
  return { name: `\`${xpath}\``, contenders };
}

const allLarge = (isEdited: boolean) => async (): Promise<Case[]> =>
  (await realFiles()).flatMap((sample) =>
    (LARGE[sample.name] ?? []).map((xpath) => large(sample, xpath, isEdited)),
  );

/** Asks each of 3,000 components, and adds up the lengths of the answers. */
function small(xpath: string, how: 'one' | 'all' | 'value'): Case {
  const [all, options] = ['/*/*/*', { namespaces: { b: namespaces.b } }];
  const ours = {
    one: (node: XmlElement) => node.selectOne(xpath, options)?.text.length ?? 0,
    all: (node: XmlElement) => node.select(xpath, options).length,
    value: (node: XmlElement) => (node.evaluate(xpath, options) as string).length,
  }[how];
  const theirs = {
    one: (node: wasm.XmlNode) => node.get(xpath, options.namespaces)?.content.length ?? 0,
    all: (node: wasm.XmlNode) => node.find(xpath, options.namespaces).length,
    value: (node: wasm.XmlNode) => (node.eval(xpath, options.namespaces) as string).length,
  }[how];
  const { contenders } = onTrees(
    billOfMaterials(3000),
    (doc) =>
      doc
        .select(all)
        .toArray()
        .reduce((sum, node) => sum + ours(node as XmlElement), 0),
    (doc) => doc.find(all).reduce((sum, node) => sum + theirs(node), 0),
  );
  return { name: `\`${xpath}\``, contenders };
}

export const QUERIES: Record<string, Row> = {
  xpath: {
    title: 'XPath over a large file',
    targets: { 'libxml2-wasm': 4 },
    cases: allLarge(false),
  },
  'edited-xpath': {
    title: 'XPath over a large file that has been edited',
    targets: { 'libxml2-wasm': 2 },
    cases: allLarge(true),
  },
  'small-xpath': {
    title: '3,000 small relative queries, as strings',
    targets: { 'libxml2-wasm': 4 },
    cases: () => [
      small('b:name', 'one'),
      small('string(@bom-ref)', 'value'),
      small('b:hashes/b:hash[@alg = "SHA-256"]', 'one'),
      small('.//b:url', 'all'),
      small('concat(b:name, "@", b:version)', 'value'),
    ],
  },
};
