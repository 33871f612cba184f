import type { Source } from '../base/source.js';
import { PlainXmlBuilder, type PlainElement } from '../grammar/plain-xml.js';
import { acquireHeap } from './heap-pool.js';
import type { Job } from './job.js';
import { decodeInput } from './parser.js';
import { eventValidator } from './relay/validator.js';
import { validateInput } from './validator.js';

/**
 * The root of a small file, for the layers below the tree. It reads no external DTD. `undefined`
 * when the job's findings say why the file is not well-formed.
 */
export function readPlainXml(
  job: Job,
  file: { content: Source; url: string | undefined; encoding?: string | undefined },
): PlainElement | undefined {
  const builder = new PlainXmlBuilder();
  const known = job.findings.all.length;
  const input = decodeInput(job, file.content, file.url, file.encoding);
  if (input)
    validateInput(
      acquireHeap(),
      job,
      eventValidator(() => builder),
      input,
      { externalDtd: false },
    );
  return job.findings.all.slice(known).some(({ stopsParse }) => stopsParse)
    ? undefined
    : builder.root;
}
