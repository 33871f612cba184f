// Binary values may be megabytes long, so they are measured where they lie and never decoded.

const HEX = /^[\da-fA-F]*$/;
const BASE64_RUN = /[A-Za-z\d+/]*/y;
const ONE_PAD = /^=[ \t\n\r]*$/;
const TWO_PADS = /^=[ \t\n\r]*=[ \t\n\r]*$/;

export const isHexBinary = (text: string): boolean => text.length % 2 === 0 && HEX.test(text);

const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13;

/** The octets that Base64 stands for, or -1 if it is malformed. Whitespace may be anywhere. */
export function base64Length(text: string): number {
  let digits = 0;
  let digitsEnd = 0;
  let at = 0;
  for (;;) {
    while (at < text.length && isSpace(text.charCodeAt(at))) at++;
    BASE64_RUN.lastIndex = at;
    BASE64_RUN.test(text);
    if (BASE64_RUN.lastIndex === at) break;
    digits += BASE64_RUN.lastIndex - at;
    at = digitsEnd = BASE64_RUN.lastIndex;
  }
  const last = text.charAt(digitsEnd - 1);
  const padding = text.slice(at);
  // The bits of the last digit that belong to no octet must be zero.
  const isWhole =
    digits % 4 === 3
      ? ONE_PAD.test(padding) && 'AEIMQUYcgkosw048'.includes(last)
      : digits % 4 === 2
        ? TWO_PADS.test(padding) && 'AQgw'.includes(last)
        : digits % 4 === 0 && padding === '';
  return isWhole ? Math.floor((digits * 3) / 4) : -1;
}
