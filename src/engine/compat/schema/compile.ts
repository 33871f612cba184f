import type { Diagnostic } from '../../../base/diagnostic.js';
import { XmlSchemaError } from '../../../base/errors.js';
import type { ReadOptions } from '../../../base/source.js';
import type { Finding } from '../../findings.js';
import * as C from '../../generated/layout.js';
import type { Heap } from '../../heap.js';
import { Job } from '../../job.js';
import { Resident } from '../../resident.js';
import { SchemaFiles, type Language, type LinedFile } from './files.js';

const NAMES = { xsd: 'XSD', relaxng: 'RELAX NG schema', schematron: 'Schematron schema' } as const;

const isFault = ({ diagnostic }: Finding): boolean => diagnostic.severity !== 'warning';

function failure(job: Job, language: Language): Error {
  const { findings, url } = job;
  if (!findings.all.some(isFault)) {
    const message = `The ${NAMES[language]} does not compile`;
    findings.add('other', 'error', C.XML_SCHEMAP_FAILED_PARSE, message, { url }, true);
  }
  const fault = findings.all.find(isFault) as Finding;
  // These are about a file as a whole.
  if (fault.diagnostic.line === undefined && url !== undefined) fault.diagnostic.url ??= url;
  return findings.errorFor(
    fault.kind === 'resource' ? { ...fault, kind: 'other' } : fault,
    XmlSchemaError,
  );
}

function compile(heap: Heap, job: Job, language: Language, main: LinedFile): number {
  const files = (job.schemaReader = new SchemaFiles(heap, job, main, language));
  let schema = 0;
  try {
    job.run(heap, () => {
      schema = heap.withStrings([files.start], (start) => heap.c[`${language}_compile`](start));
    });
    files.reportUnread();
    if (schema === 0 || job.findings.hasErrors) throw failure(job, language);
    return schema;
  } catch (error) {
    if (!heap.failure) heap.c[`${language}_free`](schema);
    throw error;
  }
}

/**
 * A schema that compiles itself in each heap that needs it. `warnings` is filled as it does.
 * `options.resolver` must give the same answers each time.
 */
export function residentSchema(
  language: Language,
  main: LinedFile,
  options: ReadOptions,
  warnings: Diagnostic[],
): Resident {
  return new Resident(
    NAMES[language],
    (heap) => {
      const job = new Job({ ...options, url: main.url });
      const schema = compile(heap, job, language, main);
      if (warnings.length === 0) warnings.push(...job.findings.diagnostics());
      return schema;
    },
    (heap, schema) => {
      heap.c[`${language}_free`](schema);
    },
  );
}
