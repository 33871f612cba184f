// Runs the same calls on a native binding and on our layer, and compares all that can be seen.
import { expect } from 'vitest';

/** Plain data for a result. Objects are numbered as they first appear, so identity is compared too. */
function describe(value, numbers) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => describe(item, numbers));
  if (value instanceof Error) return { ...value, name: value.name, message: value.message };
  if (!numbers.has(value)) numbers.set(value, numbers.size);
  const id = numbers.get(value);
  if (value.href) return { id, prefix: value.prefix(), href: value.href() };
  if (value.type) return { id, type: value.type(), markup: value.toString(false) };
  return { name: value.name, externalId: value.externalId, systemId: value.systemId };
}

/** `see(() => call)` notes what the call returns or throws, and passes a result on. */
export function transcript(scenario, library) {
  const lines: any[] = [];
  // It also keeps every node alive: the bindings free some too early.
  const numbers = new Map();
  const see = (call, label = String(call)) => {
    let result;
    try {
      result = call();
    } catch (error) {
      lines.push([label, { threw: describe(error, numbers) }]);
      return undefined;
    }
    lines.push([label, describe(result, numbers)]);
    return result;
  };
  scenario(library, see);
  return lines;
}

export function expectSame(ours, native, scenario) {
  const expected = transcript(scenario, native);
  const actual = transcript(scenario, ours);
  expect(expected.length).toBeGreaterThan(0);
  const first = expected.findIndex((line, i) => JSON.stringify(line) !== JSON.stringify(actual[i]));
  if (first >= 0) expect(actual[first], `call ${first}`).toEqual(expected[first]);
  expect(actual).toEqual(expected);
}

/** Every event of a SAX parser, as it is fed by `feed`. */
export function eventsOf(parser, feed) {
  const events: any[] = [];
  const names =
    'startDocument endDocument startElementNS endElementNS characters cdata comment warning error';
  for (const name of names.split(' '))
    parser.on(name, (...values) => events.push([name, ...values]));
  feed(parser);
  return events;
}
