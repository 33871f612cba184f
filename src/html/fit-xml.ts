import { XmlError } from '../base/errors.js';
import { checkComment, checkInstruction, checkName, checkText } from '../base/names.js';
import type { LeafType } from '../base/node-handle.js';

/** What this check reads of a node. */
type HtmlNode = { readonly name: string; readonly text: string } & (
  | { readonly type: LeafType }
  | {
      readonly type: 'element';
      readonly attributes: Iterable<[string, string]>;
      readonly children: Iterable<HtmlNode>;
      descendants(): Iterable<{ readonly children: Iterable<HtmlNode> }>;
    }
);

function checkOne(node: HtmlNode): void {
  if (node.type === 'comment') checkComment(node.text);
  else if (node.type === 'processing-instruction') checkInstruction(node.name, node.text);
  else if (node.type !== 'element') checkText(node.text);
  if (node.type !== 'element') return;
  checkName(node.name);
  for (const [name, value] of node.attributes) {
    checkText(value, "An attribute's value");
    if (checkName(name) === 'xmlns')
      throw new XmlError('In HTML, xmlns is a plain attribute: delete it before copying to XML');
  }
}

/** HTML has names, characters and comments that XML cannot hold. */
export function checkHtmlFitsXml(top: HtmlNode): void {
  checkOne(top);
  if (top.type !== 'element') return;
  for (const element of [top, ...top.descendants()])
    for (const child of element.children) checkOne(child);
}
