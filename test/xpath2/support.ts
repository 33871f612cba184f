import { resolveLimits } from '../../src/base/limits.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../src/base/namespaces.js';
import { Work } from '../../src/base/work.js';
import { parse } from '../../src/index.js';
import { compileXPath } from '../../src/xpath2/compile/compile.js';
import { Context, Program } from '../../src/xpath2/context.js';
import { XPathError } from '../../src/xpath2/error.js';
import { findFunction } from '../../src/xpath2/functions/define.js';
import { copyTree } from '../../src/xpath2/nodes/builder.js';
import { stringOf } from '../../src/xpath2/values/convert.js';
import { xsltFunctions } from '../../src/xpath2/xslt/functions.js';

const PREFIXES = { xs: XSD_NAMESPACE, xml: XML_NAMESPACE, p: 'urn:p' };
const XSLT = xsltFunctions(new Map());

export function scopeOf(isCompatible = false) {
  return {
    program: new Program(),
    namespaces: (prefix) => PREFIXES[prefix],
    isCompatible,
    baseUri: undefined,
    variable: () => undefined,
    callee: ({ localName }, arity) => findFunction(XSLT, localName, arity),
  };
}

/** To be called once all is compiled. */
export function contextOf({ program }, text, { limits, ...options }: any = {}) {
  using doc = parse(text, options);
  const { root } = copyTree(doc.owner, doc.owner.address, program.names, true);
  return new Context(root, new Work('xpathSteps', resolveLimits(limits)), () => 'there is none');
}

/** The items with bars between them, or the code of the error. */
export function show(expression, text = '<a/>', { isCompatible, ...options }: any = {}) {
  try {
    const scope = scopeOf(isCompatible);
    const code = compileXPath(expression, scope);
    const context = contextOf(scope, text, options);
    context.enter(context.root, new Map());
    return code
      .run(context.root, context)
      .map((item) => stringOf(item, context.work, isCompatible))
      .join('|');
  } catch (error) {
    if (error instanceof XPathError) return error.code;
    throw error;
  }
}
