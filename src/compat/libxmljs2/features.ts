const PRESENT =
  'TREE OUTPUT PUSH PATTERN WRITER VALID HTML C14N CATALOG XPATH XPTR XINCLUDE ISO8859X UNICODE ' +
  'REGEXP AUTOMATA SCHEMAS SCHEMATRON';
const ABSENT =
  'THREAD READER SAX1 FTP HTTP LEGACY ICONV EXPR MODULES DEBUG DEBUG_MEM DEBUG_RUN ZLIB ICU LZMA';

/** Whether each optional part of libxml2 is there, or something in its place. */
export const features: Record<string, boolean> = Object.fromEntries([
  ...PRESENT.split(' ').map((name) => [name, true] as const),
  ...ABSENT.split(' ').map((name) => [name, false] as const),
]);
