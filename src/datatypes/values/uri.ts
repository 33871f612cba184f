// An anyURI is what RFC 2396 and RFC 2732 take for a reference once spaces, non-ASCII and the like
// have been escaped. So only "%", "#", ":" and brackets can be out of place.

const PLAIN = /^(?:[A-Za-z][A-Za-z\d+.-]*:[^%#[\]]+|[^:%#[\]]*)(?:#[^%#]*)?$/;
const BAD_ESCAPE = /%(?![\da-fA-F]{2})/;
const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?(?:#[^#]*)?$/;
const SCHEME = /^[A-Za-z][A-Za-z\d+.-]*$/;
const BRACKET = /[[\]]/;
const IPV6_SERVER = /^(?:[^@[\]]*@)?\[([\da-fA-F:.]{2,45})\](?::\d*)?$/;
const IPV4_END = /:(?:(?:25[0-5]|2[0-4]\d|[01]?\d?\d)(?:\.(?!$)|$)){4}$/;

function isIpv6Server(authority: string): boolean {
  const halves = IPV6_SERVER.exec(authority)?.[1]?.replace(IPV4_END, ':0:0').split('::') ?? [];
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return false;
  return halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
}

export function isUriReference(text: string): boolean {
  if (PLAIN.test(text)) return true;
  const parts = PARTS.exec(text);
  if (!parts || BAD_ESCAPE.test(text)) return false;
  const [, scheme, authority, path = '', query] = parts;
  if (scheme !== undefined && !SCHEME.test(scheme)) return false;
  if (authority !== undefined && BRACKET.test(authority) && !isIpv6Server(authority)) return false;
  const isOpaque = scheme !== undefined && authority === undefined && !path.startsWith('/');
  return isOpaque ? path !== '' || query !== undefined : !BRACKET.test(path);
}
