import { XmlError } from '../base/errors.js';
import { checkComment, checkInstruction, checkText } from '../base/names.js';
import { checkName } from './naming.js';
import type { XmlChild } from './types.js';

function checkOne(node: XmlChild): void {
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
export function checkHtmlFitsXml(top: XmlChild): void {
  checkOne(top);
  if (top.type !== 'element') return;
  for (const element of [top, ...top.descendants()])
    for (const child of element.children) checkOne(child);
}
