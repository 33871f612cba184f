// The canonical text of a value (part 2, 3.2), which is what a default stands for.
import { DateTime, Decimal, type Value } from '../datatypes/index.js';

function floating(value: number, isSingle: boolean): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'INF');
  let digits = 1;
  const read = (text: string): number => (isSingle ? Math.fround(Number(text)) : Number(text));
  while (read(value.toExponential(digits)) !== value) digits++;
  return value.toExponential(digits).replace(/e\+?/, 'E');
}

/** `undefined` where the text as it was written will do, since XSD 1.0 defines no other. */
export function canonicalText(value: Value): string | undefined {
  if (Array.isArray(value)) {
    const items = value.map(canonicalText);
    return items.includes(undefined) ? undefined : items.join(' ');
  }
  const { type, data } = value;
  if (typeof data === 'number') return floating(data, type.primitive.name === 'float');
  if (typeof data !== 'object') return String(data);
  if (data instanceof Decimal) {
    const text = data.toString();
    return type.builtIn === 'decimal' && !text.includes('.') ? `${text}.0` : text;
  }
  if (!(data instanceof DateTime && (data.kind === 'dateTime' || data.kind === 'time')))
    return undefined;
  return (data.zone === undefined ? data : data.withZone(0)).toString();
}
