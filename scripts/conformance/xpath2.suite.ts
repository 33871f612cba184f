// The expressions of the W3C's QT3 suite. One that must fail must do so with the code that it names.
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { XmlLimitError } from '../../src/base/errors.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../src/base/namespaces.js';
import { Work } from '../../src/base/work.js';
import { compileXPath } from '../../src/xpath2/compile/compile.js';
import { Context, Program } from '../../src/xpath2/context.js';
import { XPathError } from '../../src/xpath2/error.js';
import { TreeBuilder } from '../../src/xpath2/nodes/builder.js';
import { FUNCTION_NAMESPACE } from '../../src/xpath2/syntax/parse.js';
import { manifestOf, unpackSuite } from './archives.js';
import { Tally, type Suite } from './tally.js';

interface Case {
  id: string;
  expression: string;
  /** `*` for any. */
  error?: string;
}

const PREFIXES = new Map([
  ['xs', XSD_NAMESPACE],
  ['fn', FUNCTION_NAMESPACE],
  ['xml', XML_NAMESPACE],
]);

function evaluate(expression: string): boolean {
  const program = new Program();
  const code = compileXPath(expression, {
    program,
    namespaces: (prefix) => PREFIXES.get(prefix),
    isCompatible: false,
    baseUri: 'http://www.w3.org/fots/',
    variable: () => undefined,
    callee: () => undefined,
  });
  const builder = new TreeBuilder(program.names, undefined);
  builder.start(builder.name('', '', 'root', false), undefined);
  builder.end();
  const root = builder.finish();
  return code.test(
    root,
    new Context(root, new Work('xpathSteps', DEFAULT_LIMITS), () => 'there is none'),
  );
}

function faultOf({ expression, error: wanted }: Case): string | undefined {
  try {
    const isTrue = evaluate(expression);
    if (wanted !== undefined) return `no ${wanted} in ${expression}`;
    return isTrue ? undefined : `false: ${expression}`;
  } catch (error) {
    if (error instanceof XmlLimitError) return error.message;
    if (!(error instanceof XPathError)) throw new Error(`${expression} throws`, { cause: error });
    if (wanted === '*' || wanted === error.code) return undefined;
    return `${error.code} (${error.message}), not ${wanted ?? 'true'}, in ${expression}`;
  }
}

export const run: Suite = async (shared) => {
  const tally = new Tally('xpath2');
  for (const each of manifestOf(await unpackSuite('xpath2', shared)) as Case[])
    tally.add(each.id, faultOf(each));
  return [tally];
};
