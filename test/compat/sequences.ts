// Random sequences of calls. They leave out only what crashes the native bindings.
import fc from 'fast-check';

const NAMES = ['a', 'b', 'p:c', 'é'];
const TEXTS = ['t', ' ', 'x<&>"y', 'é\r\n', ']]>'];
const URIS = ['urn:p', 'urn:q', 'urn:d'];
const PATHS = ['*', './/node()', '@*', '//a', '../*', 'count(.//*)', './/p:*', 'following::text()'];
const START = [
  '<r xmlns:p="urn:p" a="1">t<a p:a="2"><p:b>u</p:b><![CDATA[c]]></a>v<!--c--><b/></r>',
  '<r xmlns="urn:d"><a xmlns:q="urn:q"><q:b q:a="é"/>w</a><?i d?></r>',
];

/** A step is the number of a call, and the numbers that choose its arguments. */
export const steps = fc.array(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(999), fc.nat(999)), {
  minLength: 10,
  maxLength: 60,
  size: 'max',
});

const pick = (list, n) => list[n % list.length];
const isElement = (node) => node.type() === 'element';
const isText = (node) => node.type() === 'text';
const isContent = (node) => node.type() !== 'attribute';

function isWithin(node, ancestor) {
  for (let at = node; at.type() !== 'document'; at = at.parent()) if (at === ancestor) return true;
  return false;
}

/** `namespaces()` corrupts the memory of libxmljs 1.0. */
function inScope(element) {
  const found: any[] = [];
  for (let at = element; at.type() === 'element'; at = at.parent())
    found.push(
      ...at
        .namespaces(true)
        .filter((own) => found.every((inner) => inner.prefix() !== own.prefix())),
    );
  return found;
}

/** A copy loses the namespaces that a move has left out of scope, where ours declares them. */
function isSelfConsistent(node) {
  if (!isElement(node)) return true;
  const isInScope = (named) => {
    const namespace = named.namespace();
    return !namespace || inScope(node).includes(namespace);
  };
  return [node, ...node.find('@*')].every(isInScope) && node.childNodes().every(isSelfConsistent);
}

const isCopiable = (node) => isContent(node) && isSelfConsistent(node);
const hasParent = (node) => node.parent().type() !== 'document';

/** `dialect` has the calls that the two APIs spell otherwise. */
export function play(sequence, dialect) {
  return (lib, see) => {
    const docs = START.map((text) => lib.parseXml(text));
    const nodes: any[] = [];
    const isAnchor = (node) =>
      isElement(node) || (isText(node) && (dialect.isAnchor?.(node) ?? true));
    const keep = (result) => {
      for (const node of [result].flat())
        if (node?.line && !nodes.includes(node)) nodes.push(dialect.complete(node, lib));
    };
    keep(docs.flatMap((doc) => doc.find('//node() | //@*')));
    for (const [call, x, y, z] of sequence) {
      const choose = (n, test) => pick(nodes.filter(test), n);
      const element = choose(x, isElement);
      const anchor = choose(x, (node) => isAnchor(node) && hasParent(node));
      const movable = (target) =>
        choose(
          y,
          (node) =>
            (node.doc() === target.doc() ? isContent(node) : isCopiable(node)) &&
            !isWithin(target, node),
        );
      const calls = [
        () => element.node(pick(NAMES, y), pick(['', ...TEXTS], z)),
        () => element.addChild(movable(element)),
        () => anchor?.addNextSibling(movable(anchor)),
        () => anchor?.addPrevSibling(movable(anchor)),
        () => anchor?.replace(z % 2 ? pick(TEXTS, y) : movable(anchor)),
        () => choose(x, hasParent)?.remove(),
        () => choose(x, isCopiable).clone(),
        () => choose(x, (node) => node.text).text(pick(TEXTS, y)),
        () => element.name(pick(NAMES, y)),
        () => dialect.setAttribute(element, pick(NAMES, y), pick(TEXTS, z)),
        () => dialect.getAttribute(element, pick(NAMES, y)),
        () => choose(x, (node) => node.value)?.value(pick(TEXTS, y)),
        () => element.cdata(pick(TEXTS.slice(0, 3), y)),
        () => new lib.Text(pick(docs, x), pick(TEXTS, y)),
        () => new lib.Comment(pick(docs, x), pick(TEXTS, y)),
        () => new lib.ProcessingInstruction(pick(docs, x), 'i', pick(TEXTS, y)),
        () => element.find(pick(PATHS, y), { p: 'urn:p' }),
        () => [element.childNodes(), element.attrs()].flat(),
        () => [
          element.namespace(),
          dialect.inScope(element),
          element.namespaces(true),
          element.path(),
          element.text(),
        ],
        () => [
          element.parent(),
          element.prevElement(),
          element.nextElement(),
          element.child(y % 3),
        ],
        () => element.namespace(null),
        () => {
          const namespace = pick(
            inScope(choose(y, (node) => isElement(node) && node.doc() === element.doc())),
            z,
          );
          return namespace && element.namespace(namespace);
        },
        () => {
          const prefix = pick(['p', 'q', 's'], y);
          const isFree = element
            .namespaces(true)
            .every((namespace) => namespace.prefix() !== prefix);
          return isFree && element[z % 2 ? 'namespace' : 'defineNamespace'](prefix, pick(URIS, z));
        },
      ];
      keep(see(pick(calls, call)));
      see(() => docs.map((doc) => doc.toString()));
    }
    see(() => nodes);
  };
}

export const LIBXMLJS2 = {
  inScope: (element) => element.namespaces(),
  complete: (node) => node,
  getAttribute: (element, name) => element.attr(name),
  setAttribute: (element, name, value) => element.attr(name, value),
};

// Text that a constructor made takes no siblings.
export const LIBXMLJS_0_19 = { ...LIBXMLJS2, isAnchor: (text) => !text.document };

export const LIBXMLJS = {
  inScope,
  // In libxmljs a node has only the methods of the call that first gave it.
  complete: (node, lib) =>
    isContent(node) && !node.text ? Object.setPrototypeOf(node, lib.XMLElement.prototype) : node,
  getAttribute: (element, name) => element.getAttribute(name),
  setAttribute: (element, name, value) => element.setAttribute(name, value),
};
