// Documents of the shapes that the parser's fast paths find hardest.
import * as wasm from 'libxml2-wasm';
import { timed, type Case, type Row } from './contest.js';
import { billOfMaterials, RECORDS } from './documents.js';
import { xmlwrap } from './libraries.js';

const CONTENT = 'concat(count(//*), " elements, values of ", string-length(/*/*[11]/@*[last()]))';

function parsing(name: string, source: Buffer | string): Case {
  const ours = timed((isChecked) => {
    using doc = xmlwrap.parse(source);
    return isChecked && doc.evaluate(CONTENT);
  });
  const theirs = timed((isChecked) => {
    using doc =
      typeof source === 'string'
        ? wasm.XmlDocument.fromString(source)
        : wasm.XmlDocument.fromBuffer(source);
    return isChecked && doc.eval(CONTENT);
  });
  return { name, contenders: { xmlwrap: ours, 'libxml2-wasm': theirs } };
}

function records(write: (id: string, price: string) => string): Buffer {
  return Buffer.from(
    `<r>${RECORDS.map(({ id, price }) => `\n  ${write(id, price)}`).join('')}\n</r>`,
  );
}

export const SHAPES: Record<string, Row> = {
  shapes: {
    title: 'Parse the hardest shapes',
    targets: { 'libxml2-wasm': 3 },
    cases: () => [
      parsing(
        'Namespaces declared on every record',
        records(
          (id, price) =>
            `<item xmlns="urn:example:items" xmlns:m="urn:example:money" id="${id}"><m:price>${price}</m:price></item>`,
        ),
      ),
      parsing(
        'References in values',
        records(
          (id, price) =>
            `<link title="Nuts &amp; bolts, &#8364;${price}" href="/find?id=${id}&amp;page=2&amp;q=&quot;a&quot;"/>`,
        ),
      ),
      parsing(
        'Names that are not ASCII',
        records(
          (id, price) => `<товар номер="${id}"><名前>Hinge</名前><größe>${price}</größe></товар>`,
        ),
      ),
      parsing('A string', billOfMaterials(3000).bytes.toString()),
      parsing(
        'A string that is not ASCII',
        records(
          (id, price) =>
            `<item id="${id}"><name>Дверная петля № ${id}</name><price>${price} €</price></item>`,
        ).toString(),
      ),
    ],
  },
};
