// Guesses which of the user's grammars suits a document or a namespace that names none.
import { SCHEMATRON_NAMESPACES } from '../../base/namespaces.js';
import { namedGrammars, type NamedGrammars } from '../../validate/hints/named.js';
import { byDepth, EDITABLE_BYTES, isGrammarFile, textOf } from '../files.js';
import type { Files } from '../protocol.js';

/** What a glance at a grammar's text shows. Compiling every one would take too long. */
interface Glance {
  readonly path: string;
  /** `undefined` for a DTD, which knows no namespaces. */
  readonly namespaces: readonly string[] | undefined;
  readonly elements: ReadonlySet<string>;
  /** A RELAX NG module has no start, and cannot judge a document. */
  readonly isWhole: boolean;
  /** A whole Schematron schema, which declares no elements. */
  readonly isRules: boolean;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

const groupsOf = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, got = '']) => got);

/** RELAX NG's compact syntax. A file without definitions is one pattern, and so whole. */
function glanceAtCompact(path: string, text: string): Glance {
  const namespaces = groupsOf(text, /\bnamespace\b[^=]*=\s*["']([^"']*)/g);
  const hasDefinitions = /^\s*\\?[\w.-]+\s*[|&]?=/m.test(text);
  return {
    path,
    namespaces: /\bdefault\s+namespace\b/.test(text) ? namespaces : [...namespaces, ''],
    elements: new Set(groupsOf(text, /\belement\s+\\?([^\s{(*]+)/g).map(localName)),
    isWhole: !hasDefinitions || /\bstart\s*[|&]?=|\binclude\s*["']/.test(text),
    isRules: false,
  };
}

function glanceAt(path: string, text: string): Glance {
  if (/\.rnc$/i.test(path)) return glanceAtCompact(path, text);
  const all = (pattern: RegExp): string[] => groupsOf(text, pattern);
  const elements = /(?:<!ELEMENT\s+|[<:]element\s[^<>]*?\bname\s*=\s*["'])([^\s"']+)/g;
  const namespaces = all(/\s(?:targetNamespace|ns)\s*=\s*["']([^"']*)/g);
  const { root } = namedGrammars(text);
  const isSchematron = SCHEMATRON_NAMESPACES.includes(root?.namespace ?? '');
  const top = localName(root?.name ?? '');
  return {
    path,
    namespaces: root && (namespaces.length > 0 ? namespaces : ['']),
    elements: new Set(all(elements).map(localName)),
    isWhole: !isSchematron && (top !== 'grammar' || /[<:](?:start|include)\b/.test(text)),
    isRules: isSchematron && top === 'schema',
  };
}

/** By the version of the file. */
let remembered = new Map<number, Glance>();

export class Survey {
  private constructor(private readonly glances: readonly Glance[]) {}

  static async of(files: Files, document: string): Promise<Survey> {
    const grammars = [...files]
      .filter(([path]) => isGrammarFile(path) && path !== document)
      .sort(([a], [b]) => byDepth(a, b));
    const known = new Map<number, Glance>();
    for (const [path, { content, version }] of grammars) {
      const read = (): Promise<string> => textOf(content, EDITABLE_BYTES).catch(() => '');
      known.set(version, remembered.get(version) ?? glanceAt(path, await read()));
    }
    remembered = known;
    return new Survey([...known.values()]);
  }

  readonly xsdFor = (namespace: string): string | undefined =>
    this.glances.find(
      ({ path, namespaces }) => /\.xsd$/i.test(path) && namespaces?.[0] === namespace,
    )?.path;

  /** One that declares the root, or else one for its namespace, or else the only one there is. */
  grammarFor({ name, namespace }: NonNullable<NamedGrammars['root']>): string | undefined {
    const whole = this.glances.filter(({ isWhole }) => isWhole);
    const related = whole.filter(({ namespaces }) => namespaces?.includes(namespace ?? ''));
    const declaring = [...related, ...whole].find(({ elements }) => elements.has(localName(name)));
    const fit = whole.length > 0 ? whole : this.glances.filter(({ isRules }) => isRules);
    const only = fit.length === 1 ? fit[0] : undefined;
    return (declaring ?? (namespace === undefined ? undefined : related[0]) ?? only)?.path;
  }
}
