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
          `//(${labels.context})`,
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
