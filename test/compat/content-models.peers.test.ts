// A schema that the bindings compile must compile, whatever XSD says of its determinism.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KIN } from './kin.js';

const occurs = fc
  .constantFrom('1 1', '1 1', '0 1', '2 2', '0 2', '1 3', '0 unbounded', '2 unbounded')
  .map((pair) => pair.replace(/(.+) (.+)/, 'minOccurs="$1" maxOccurs="$2"'));
const element = fc
  .tuple(fc.constantFrom('a', 'b', 'c'), occurs)
  .map(([name, counts]) => `<element name="${name}" ${counts}/>`);
const groupOf = (particle) =>
  fc
    .tuple(
      fc.constantFrom('sequence', 'choice'),
      occurs,
      fc.array(particle, { minLength: 1, maxLength: 3 }),
    )
    .map(([kind, counts, parts]) => `<${kind} ${counts}>${parts.join('')}</${kind}>`);
const model = groupOf(fc.oneof(element, element, groupOf(element)));
const content = fc.array(fc.constantFrom('<a/>', '<b/>', '<c/>'), { maxLength: 3 });

function verdicts(lib, group, contents) {
  const schema = lib.parseXml(`<schema xmlns="http://www.w3.org/2001/XMLSchema">
    <element name="r"><complexType>${group}</complexType></element></schema>`);
  try {
    return contents.map((children) => lib.parseXml(`<r>${children.join('')}</r>`).validate(schema));
  } catch (error: any) {
    return error.message;
  }
}

test('a random content model that libxmljs2 compiles gives the same verdicts', () => {
  const { ours, native } = KIN[0]!;
  let refused = 0;
  const property = fc.property(model, fc.array(content, { minLength: 6 }), (group, contents) => {
    const expected = verdicts(native, group, contents);
    const actual = verdicts(ours, group, contents);
    if (typeof actual === 'string') refused++;
    if (typeof expected !== 'string') expect(actual).toEqual(expected);
  });
  fc.assert(property, { seed: 20, numRuns: 600 });
  expect(refused).toBeGreaterThan(0);
});
