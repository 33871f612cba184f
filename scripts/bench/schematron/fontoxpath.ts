// The same rules, expanded by us and evaluated by fontoxpath over slimdom.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileResolver } from '../../../src/node-entry.js';
import { runCompiler } from '../../../src/schema/compilation.js';
import { compileSchema } from '../../../src/schematron/compile/schema.js';
import { readSchema } from '../../../src/schematron/read/schema.js';
import { peerModules } from '../../peers/peers.js';

type Evaluate<Result> = (
  expression: string,
  node: unknown,
  facade: null,
  variables: null,
  options: object,
) => Result;

interface Fontoxpath {
  evaluateXPathToNodes: Evaluate<unknown[]>;
  evaluateXPathToBoolean: Evaluate<boolean>;
}

/** Each alternative gets its own `//` unless it is absolute, as `//(…)` would take quadratic time. */
function selectorOf(context: string): string {
  let depth = 0;
  const marked = context.replace(/[[\]()|]/g, (mark) => {
    depth += '[('.includes(mark) ? 1 : mark === '|' ? 0 : -1;
    return mark === '|' && depth === 0 ? '\0' : mark;
  });
  const alternatives = marked.split('\0').map((each) => each.trim());
  return alternatives.map((each) => (each.startsWith('/') ? each : `//${each}`)).join(' | ');
}

/** Gives the ids of the assertions that a document fails, sorted. The schema must have no variables. */
export async function fontoxpathJudge(
  url: string,
): Promise<(text: string) => (string | undefined)[]> {
  const load = createRequire(join(await peerModules(), 'peer.js'));
  const { evaluateXPathToNodes, evaluateXPathToBoolean } = load('fontoxpath') as Fontoxpath;
  const { parseXmlDocument } = load('slimdom') as { parseXmlDocument: (text: string) => unknown };
  const { compiled } = runCompiler(
    { resolver: fileResolver({ roots: [dirname(url)] }) },
    (compilation) => {
      const schema = readSchema({ url, content: readFileSync(url) }, compilation);
      return schema && compileSchema(schema, undefined, compilation);
    },
  );
  const options = { namespaceResolver: (prefix: string) => compiled.prefixes.get(prefix) ?? null };
  const patterns = compiled.rounds.flatMap(({ patterns: all, triggers }) =>
    all.map(
      (pattern) =>
        new Set(
          triggers.entries.filter((each) => each.pattern === pattern).map(({ rule }) => rule),
        ),
    ),
  );
  return (text) => {
    const document = parseXmlDocument(text);
    const failed: (string | undefined)[] = [];
    for (const rules of patterns) {
      const seen = new Set<unknown>();
      for (const { labels, assertions } of rules)
        for (const node of evaluateXPathToNodes(
          selectorOf(labels.context),
          document,
          null,
          null,
          options,
        )) {
          if (seen.size === seen.add(node).size) continue;
          for (const {
            kind,
            labels: { id, test },
          } of assertions)
            if (evaluateXPathToBoolean(test, node, null, null, options) !== (kind === 'assert'))
              failed.push(id);
        }
    }
    return failed.sort();
  };
}
