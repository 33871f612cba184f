// Finds and parses the files of one schema while libxml2 compiles it.
import { RELAXNG_NAMESPACE, XSD_NAMESPACE } from '../../../base/namespaces.js';
import type { ResourceRequest } from '../../../base/source.js';
import { canonicalLocation } from '../../../base/url.js';
import type { Place } from '../../../base/diagnostic.js';
import { CODES } from '../../../base/codes.js';
import type { SchemaFile } from '../../../grammar/compilation.js';
import * as C from '../../generated/layout.js';
import type { Heap } from '../../heap.js';
import type { SchemaReader } from '../../host.js';
import type { Job } from '../../job.js';
import { decodeInput, feed, newParser } from '../../parser.js';
import { restoreLines } from './lines.js';
import { readProlog, rootAttribute } from '../../prolog-reader.js';

const VERSIONING_NAMESPACE = 'http://www.w3.org/2007/XMLSchema-versioning';

/** Also the prefix of its functions in C. */
export type Language = 'xsd' | 'relaxng' | 'schematron';

export interface LinedFile extends SchemaFile {
  /** The lines that its elements had, when it was written out from a tree. */
  readonly lines?: readonly number[] | undefined;
}

/** Stands in for an include that is missing, so that one run meets all the others too. */
const EMPTY_XSD: SchemaFile = { url: undefined, content: `<schema xmlns="${XSD_NAMESPACE}"/>` };

export class SchemaFiles implements SchemaReader {
  /** By location, which is how libxml2 knows a file that it has met before. */
  readonly #files = new Map<string, SchemaFile>();
  /** The location of each namespace that has been found. */
  readonly #imported = new Map<string | undefined, string>();
  readonly #unread: { message: string; at: Place }[] = [];
  /** How many findings there were when the first file was found unfit. */
  #findingsOfRefusal: number | undefined;
  /** The location of the main file. */
  readonly start: string;

  constructor(
    private readonly heap: Heap,
    private readonly job: Job,
    main: LinedFile,
    private readonly language: Language,
  ) {
    this.start = this.#add(main, 'schema');
  }

  /** `name` has to do for a file without a location. */
  #add(file: SchemaFile, name: string): string {
    const location = file.url ? canonicalLocation(file.url) : `(${name})`;
    if (!this.#files.has(location)) this.#files.set(location, file);
    return location;
  }

  /** As in libxml2 itself, an import that is missing or has no location is skipped. */
  locate(
    url: string | undefined,
    namespace: string | undefined,
    isImport: boolean,
    at: Place,
  ): string | undefined {
    if (isImport && url === undefined) return this.#imported.get(namespace);
    if (url && this.#files.has(canonicalLocation(url)) && !isImport) return canonicalLocation(url);
    const request: ResourceRequest = { url: url ?? '', kind: 'schema' };
    if (namespace !== undefined) request.namespace = namespace;
    const fetched = this.job.fetch(request);
    if (fetched.status === 'found') {
      const location = this.#add(fetched, `schema of ${String(namespace)}`);
      if (isImport && !this.#imported.has(namespace)) this.#imported.set(namespace, location);
      return location;
    }
    if (isImport) return url;
    this.#unread.push({
      message: `Could not read the schema "${request.url}": ${fetched.reason}`,
      at,
    });
    return this.language === 'xsd' ? this.#add(EMPTY_XSD, 'missing schema') : url;
  }

  /** libxml2 would give a wrong root no line, or that of the reference. */
  #checkRoot({ url, content, encoding }: SchemaFile): boolean {
    const { findings, limits } = this.job;
    const prolog = readProlog(content, { encoding, limits });
    const { root } = prolog;
    const isXsd = this.language === 'xsd';
    const wanted = isXsd ? XSD_NAMESPACE : RELAXNG_NAMESPACE;
    if (!root || this.language === 'schematron') return true;
    const at = { url, line: root.line };
    if (Number(rootAttribute(prolog, 'minVersion', VERSIONING_NAMESPACE)) > 1) {
      const warning = 'This schema asks for XSD 1.1 by vc:minVersion, and is read as XSD 1.0';
      findings.add('other', 'warning', C.XML_SCHEMAP_FAILED_PARSE, warning, at);
    }
    if (root.namespace === wanted && (!isXsd || root.name === 'schema')) return true;
    const found = `"${root.name}" in ${root.namespace ? `the namespace ${root.namespace}` : 'no namespace'}`;
    const message = isXsd
      ? `This is not an XSD: its root is ${found}, and not "schema" in ${wanted}`
      : `This is not a RELAX NG schema: its root is ${found}, and not in ${wanted}`;
    findings.add('other', 'error', C.XML_SCHEMAP_FAILED_PARSE, message, at, true);
    return false;
  }

  read(location: string): number {
    const file = this.#files.get(location);
    if (!file) return 0;
    const document = this.#parse(file);
    if (document === 0) this.#findingsOfRefusal ??= this.job.findings.all.length;
    return document;
  }

  #parse(file: LinedFile): number {
    const { heap, job } = this;
    const input = decodeInput(job, file.content, file.url || undefined, file.encoding);
    if (!input || !this.#checkRoot(file)) return 0;
    const sink = heap.check(
      heap.c.builder_new(input.content.length, Math.min(job.limits.treeBytes, 2 ** 32 - 1)),
    );
    let parser = 0;
    try {
      parser = newParser(heap, job, { externalDtd: false, skipDtdChecks: true }, sink);
      if (!feed(heap, job, parser, input, 'parser_parse')) return 0;
      const document = heap.c.parser_take_document(parser);
      if (file.lines) restoreLines(heap, document, file.lines);
      return document;
    } finally {
      heap.c.parser_free(parser);
      heap.c.sink_free(sink);
    }
  }

  /**
   * Reports the files that could not be read. What libxml2 has found for want of a file is dropped, as it would only mislead.
   */
  reportUnread(): void {
    const { findings } = this.job;
    if (this.#findingsOfRefusal !== undefined) {
      findings.all.length = this.#findingsOfRefusal;
      return;
    }
    if (this.#unread.length > 0) findings.all.length = 0;
    for (const { message, at } of this.#unread)
      findings.add('resource', 'error', CODES.notRead, message, at, true);
  }
}
