// Binary values may be megabytes long, so they are measured where they lie and never decoded.

const HEX = /^[\da-fA-F]*$/;
const ONE_PAD = /^=[ \t\n\r]*$/;
const TWO_PADS = /^=[ \t\n\r]*=[ \t\n\r]*$/;

export const isHexBinary = (text: string): boolean => text.length % 2 === 0 && HEX.test(text);

const FOREIGN = 2;

/** By character: 1 for a digit of Base64, and 0 for whitespace. Tests for ranges would mispredict. */
const WEIGHTS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z\d+/]/.test(character) ? 1 : /[ \t\n\r]/.test(character) ? 0 : FOREIGN;
});

/** The digits of Base64 before `end`, or -1 if there is anything else but whitespace. */
export function countBase64Digits(text: string, end = text.length): number {
  const weights = WEIGHTS;
  let [count, allWeights, allCodes] = [0, 0, 0];
  for (let at = 0; at < end; at++) {
    const code = text.charCodeAt(at);
    const weight = weights[code & 0x7f] as number;
    count = (count + weight) | 0;
    allWeights |= weight;
    allCodes |= code;
  }
  return allWeights & FOREIGN || allCodes > 0x7f ? -1 : count;
}

/** The octets that Base64 stands for, or -1 if it is malformed. Whitespace may be anywhere. */
export function base64Length(text: string): number {
  const pad = text.indexOf('=');
  const end = pad < 0 ? text.length : pad;
  const digits = countBase64Digits(text, end);
  const last = text.slice(0, end).trimEnd().slice(-1);
  const padding = text.slice(end);
  // The bits of the last digit that belong to no octet must be zero.
  const isWhole =
    digits % 4 === 3
      ? ONE_PAD.test(padding) && 'AEIMQUYcgkosw048'.includes(last)
      : digits % 4 === 2
        ? TWO_PADS.test(padding) && 'AQgw'.includes(last)
        : digits % 4 === 0 && padding === '';
  return isWhole ? Math.floor((digits * 3) / 4) : -1;
}
