// Turns the user's choice of grammar into options, and keeps it compiled while the user types in the document.
import { CODES } from '../../base/codes.js';
import { diagnosticAt, type Diagnostic } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import { compileAnySchema } from '../../validate/any-language.js';
import { HintCache } from '../../validate/hints/cache.js';
import type { NamedGrammars } from '../../validate/hints/named.js';
import type { ValidateOptions } from '../../validate/options.js';
import { baseName } from '../files.js';
import type { GrammarChoice, Task } from '../protocol.js';
import type { Finder } from './finder.js';
import type { Survey } from './survey.js';

export interface Grammar {
  /** `undefined` when only well-formedness is checked. */
  readonly name: string | undefined;
  readonly options: Pick<ValidateOptions, 'schema' | 'schemaHints' | 'hintCache'>;
  /** The document's external DTD is part of it, or it takes that DTD's place. */
  readonly needsDtd: boolean;
  /** What compiling the chosen file found. With an error here, only well-formedness is checked. */
  readonly diagnostics: readonly Diagnostic[];
  /** Knows the files that it is made from. */
  readonly finder?: Finder;
}

const NONE: Grammar = {
  name: undefined,
  options: { schema: [] },
  needsDtd: false,
  diagnostics: [],
};

let last: { readonly key: string; readonly grammar: Grammar } | undefined;

/** The grammar that `make` gives, or the one that it gave for the same key and files. */
function kept(key: string, finder: Finder, make: (finder: Finder) => Grammar): Grammar {
  const earlier = last?.grammar;
  if (last?.key === key && earlier?.finder && finder.wouldRepeat(earlier.finder)) return earlier;
  last = undefined;
  earlier?.options.hintCache?.clear();
  for (const schema of [earlier?.options.schema ?? []].flat()) schema.dispose();
  const own = finder.fork();
  last = { key, grammar: { ...make(own), finder: own } };
  return last.grammar;
}

function chosen(path: string, finder: Finder): Grammar {
  const name = baseName(path);
  try {
    const schema = compileAnySchema([{ url: path, content: finder.read(path) }], {
      resolver: finder.resolver,
    });
    return {
      name,
      options: { schema },
      needsDtd: schema.type === 'dtd',
      diagnostics: schema.diagnostics,
    };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const own = diagnosticAt(error, 'error', CODES.notRead, error.message);
    return { ...NONE, name, diagnostics: error.diagnostics.length > 0 ? error.diagnostics : [own] };
  }
}

/**
 * The library judges a document that names any grammar. For another, the open files are searched. A
 * DOCTYPE that declares no element, here or in a file, is there only for its entities.
 */
function automatic(
  { root, doctype, hints }: NamedGrammars,
  head: string,
  survey: Survey,
): Exclude<GrammarChoice, 'automatic'> | 'named' {
  if (hints.length > 0 || (doctype && (doctype.systemId ?? head.includes('<!ELEMENT'))))
    return 'named';
  const path = root && survey.grammarFor(root);
  const hasModules = doctype && /<!ENTITY\s+%/.test(head);
  if (path !== undefined && !(hasModules && /\.dtd$/i.test(path))) return { path };
  return hasModules ? 'named' : 'none';
}

export function grammarOf(
  task: Task,
  { head, named, survey }: { head: string; named: NamedGrammars; survey: Survey },
  finder: Finder,
): Grammar {
  const choice = task.grammar === 'automatic' ? automatic(named, head, survey) : task.grammar;
  if (choice === 'none') return NONE;
  if (choice === 'doctype') {
    const name = baseName(named.doctype?.systemId ?? 'its DOCTYPE');
    return { name, options: {}, needsDtd: true, diagnostics: [] };
  }
  if (choice !== 'named') return kept(choice.path, finder, (own) => chosen(choice.path, own));
  const { doctype, hints } = named;
  const declares =
    doctype?.systemId ??
    (head.includes('<!ELEMENT') || hints.length === 0 ? doctype && 'its DOCTYPE' : undefined);
  const locations = [...(declares === undefined ? [] : [declares]), ...hints.map(({ url }) => url)];
  return kept(JSON.stringify(locations), finder, ({ resolver }) => ({
    name: locations.map(baseName).join(' and '),
    options: { schemaHints: true, hintCache: new HintCache(resolver) },
    needsDtd: true,
    diagnostics: [],
  }));
}
