// Chooses what judges a document, and keeps it compiled while the user types in the document.
import type { Diagnostic } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import { OWN_DTD } from '../../engine/dtd.js';
import { CODES, diagnosticAt } from '../../engine/finding.js';
import { WELL_FORMEDNESS, type Validator } from '../../engine/validator.js';
import { compileAnySchema } from '../../validate/any-schema.js';
import { compileHints, type NamedGrammars } from '../../validate/named-schemas.js';
import type { Schema } from '../../validate/schema.js';
import { baseName } from '../files.js';
import type { GrammarChoice, Task } from '../protocol.js';
import type { Finder } from './finder.js';
import type { Survey } from './survey.js';

export interface Grammar {
  /** `undefined` when only well-formedness is checked. */
  readonly name: string | undefined;
  /** The document has to pass them all. */
  readonly validators: readonly Validator[];
  /** It takes the place of the document's external DTD, or is that DTD. */
  readonly isDtd: boolean;
  /** What compiling it found. With an error here, the validators check only well-formedness. */
  readonly diagnostics: readonly Diagnostic[];
}

const NONE: Grammar = {
  name: undefined,
  validators: [WELL_FORMEDNESS],
  isDtd: false,
  diagnostics: [],
};

interface Compiled {
  readonly key: string;
  readonly schemas: readonly Schema[];
  readonly diagnostics: readonly Diagnostic[];
  /** Knows the files that it was made from. */
  readonly finder: Finder;
}

let last: Compiled | undefined;

function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (!(error instanceof XmlError)) throw error;
  if (error.diagnostics.length > 0) return error.diagnostics;
  return [diagnosticAt(error, 'error', CODES.notRead, error.message)];
}

function compile(key: string, finder: Finder, make: (finder: Finder) => Schema[]): Compiled {
  try {
    const schemas = make(finder);
    const diagnostics = schemas.flatMap(
      (schema) => (schema as { diagnostics?: readonly Diagnostic[] }).diagnostics ?? [],
    );
    return { key, schemas, diagnostics, finder };
  } catch (error) {
    return { key, schemas: [], diagnostics: diagnosticsOf(error), finder };
  }
}

/** A failure is not kept, since it may point at a line of the document. */
function compiled(
  locations: readonly string[],
  finder: Finder,
  make: (finder: Finder) => Schema[],
): Grammar {
  const key = JSON.stringify(locations);
  if (last?.key !== key || last.schemas.length === 0 || !finder.wouldRepeat(last.finder)) {
    for (const schema of last?.schemas ?? []) schema.dispose();
    last = undefined;
    last = compile(key, finder.fork(), make);
  }
  const { schemas, diagnostics } = last;
  finder.absorb(last.finder);
  return {
    name: locations.map(baseName).join(' and '),
    validators: schemas.length > 0 ? schemas.map(({ validator }) => validator) : NONE.validators,
    isDtd: schemas.some(({ type }) => type === 'dtd'),
    diagnostics,
  };
}

/** A DOCTYPE that declares no element, here or in a file, is there only for its entities. */
function automatic(
  { root, doctype, hints }: NamedGrammars,
  head: string,
  survey: Survey,
): Exclude<GrammarChoice, 'automatic'> | 'hints' {
  if (hints.length > 0) return 'hints';
  if (doctype && (doctype.systemId ?? head.includes('<!ELEMENT'))) return 'doctype';
  const path = root && survey.grammarFor(root);
  const hasModules = doctype && /<!ENTITY\s+%/.test(head);
  if (path !== undefined && !(hasModules && /\.dtd$/i.test(path))) return { path };
  return hasModules ? 'doctype' : 'none';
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
    return { name, validators: [OWN_DTD], isDtd: true, diagnostics: [] };
  }
  if (choice === 'hints') {
    const locations = named.hints.map(({ url }) => url);
    return compiled(locations, finder, ({ resolver }) =>
      compileHints(named.hints, { url: task.document, resolver }),
    );
  }
  return compiled([choice.path], finder, (own) => [
    compileAnySchema([{ url: choice.path, content: own.read(choice.path) }], {
      resolver: own.resolver,
    }),
  ]);
}
