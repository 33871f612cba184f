// --format svrl: one document in Schematron's report language, written as the reports come.
import { describeDiagnostic, isError, type Diagnostic } from '../base/diagnostic.js';
import { findForbiddenCharacter } from '../base/names.js';
import { ASSERTION_CODES, type SvrlElement } from '../base/svrl.js';
import type { FileReport } from '../batch/judge.js';
import type { Layout } from './report-formats.js';

const ROOT = 'schematron-output';
const PREFIX = 'ns-prefix-in-attribute-values';
/** Markup, what a parser or a terminal would not leave alone, and what XML cannot hold. */
const SPECIAL =
  /[&<>"]|[^ -~\xA0-\u2027\u202F-\u2065\u206A-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const ENTITIES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

function escape(text: string): string {
  return text.replace(SPECIAL, (character) => {
    if (findForbiddenCharacter(character) >= 0) return '\uFFFD';
    return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
  });
}

function startTag(name: string, attributes: SvrlElement['attributes']): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(value)}"`,
  );
  return `<svrl:${name}${pairs.join('')}`;
}

function write({ name, attributes, content }: SvrlElement, indent = '  '): string {
  const start = indent + startTag(name, attributes);
  if (content === undefined) return `${start}/>\n`;
  if (typeof content === 'string') return `${start}>${escape(content)}</svrl:${name}>\n`;
  return `${start}>\n${content.map((each) => write(each, `${indent}  `)).join('')}${indent}</svrl:${name}>\n`;
}

/** What the parser or a grammar has found must not pass for a clean report, so it is a pattern too. */
function otherFindings({ file, diagnostics, svrl = [] }: FileReport): SvrlElement[] {
  const others = diagnostics.filter(
    ({ code }) => code !== ASSERTION_CODES.assert && code !== ASSERTION_CODES.report,
  );
  if (others.length === 0 && svrl.length > 0) return [];
  const failure = (diagnostic: Diagnostic): SvrlElement => ({
    name: 'failed-assert',
    attributes: {
      test: 'false()',
      id: diagnostic.id,
      flag: isError(diagnostic) ? 'fatal' : 'warning',
      location: diagnostic.path ?? '/',
    },
    content: [{ name: 'text', attributes: {}, content: describeDiagnostic(diagnostic) }],
  });
  return [
    { name: 'active-pattern', attributes: { id: 'xmlwrap', documents: file } },
    { name: 'fired-rule', attributes: { context: '/' } },
    ...others.map(failure),
  ];
}

/** Each pattern names its input, so several inputs share the document. The first gives its head. */
export function svrlLayout(): Layout {
  let isOpen = false;
  const open = (attributes: SvrlElement['attributes'] = {}): string => {
    isOpen = true;
    const root = startTag(ROOT, { 'xmlns:svrl': 'http://purl.oclc.org/dsdl/svrl', ...attributes });
    return `<?xml version="1.0" encoding="UTF-8"?>\n${root}>\n`;
  };
  return {
    file(report) {
      const { svrl = [] } = report;
      const all = svrl.flatMap(({ content }) => (typeof content === 'object' ? content : []));
      const prefixes = isOpen ? [] : all.filter(({ name }) => name === PREFIX);
      const elements = [
        ...prefixes,
        ...otherFindings(report),
        ...all.filter(({ name }) => name !== PREFIX),
      ];
      return (
        (isOpen ? '' : open(svrl[0]?.attributes)) + elements.map((each) => write(each)).join('')
      );
    },
    end: () => `${isOpen ? '' : open()}</svrl:${ROOT}>\n`,
  };
}
