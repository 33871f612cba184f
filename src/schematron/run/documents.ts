/*
 * The other documents that rules read.
 *
 * A location that the schema spells out is read with the schema, by its resolver. Any other may come
 * from the document that is being judged, so it goes to that document's resolver alone.
 */
import { describeDiagnostic } from '../../base/diagnostic.js';
import { XmlResourceError } from '../../base/errors.js';
import type { AllLimits } from '../../base/limits.js';
import type { Resolver, ResourceRequest } from '../../base/source.js';
import type { DocumentOwner } from '../../engine/document-owner.js';
import { acquireHeap } from '../../engine/heap-pool.js';
import { Job } from '../../engine/job.js';
import { decodeInput, parseTree } from '../../engine/parser.js';
import type { Compilation, SchemaFile } from '../../grammar/compilation.js';
import { snapshot } from '../../resolve/recording.js';
import type { Context, Program } from '../../xpath2/context.js';
import { copyTree } from '../../xpath2/nodes/builder.js';
import { XNode, type NameCodes } from '../../xpath2/nodes/node.js';

const requestFor = (url: string): ResourceRequest => ({ url, kind: 'schema' });

/** The document node, or why there is none. */
function parse(
  { content, url, encoding }: SchemaFile,
  names: NameCodes,
  limits: AllLimits,
): XNode | string {
  const job = new Job({ limits });
  const input = decodeInput(job, content, url, encoding);
  const owner =
    input && parseTree(acquireHeap(), job, input, { externalDtd: false, skipDtdChecks: true });
  try {
    const { stopper } = job.findings;
    if (owner && !stopper) return copyTree(owner, owner.address, names, true).root;
    return stopper ? describeDiagnostic(stopper.diagnostic) : 'it is not well-formed';
  } finally {
    owner?.dispose();
  }
}

/** A tree has the resolver that it was parsed with, which cannot be waited for here. */
function fetcherOf(job: Job, owner: DocumentOwner): Job {
  const given = owner.readOptions?.resolver;
  if (job.hasResolver || !given) return job;
  const resolver: Resolver = (request) => {
    const answer = given(request);
    if (typeof answer !== 'object' || !('then' in Object(answer)))
      return answer as ReturnType<Resolver>;
    Promise.resolve(answer).catch(() => undefined);
    throw new XmlResourceError('the resolver is asynchronous, so use validateAsync');
  };
  return new Job({ resolver });
}

export class Documents {
  /** Each is parsed when it is first needed, and then serves all validations. */
  readonly #named = new Map<string, SchemaFile | XNode>();
  readonly #names: NameCodes;
  readonly #limits: AllLimits;

  /** A file that cannot be read now is asked for again by each validation that needs it. */
  constructor({ names, namedDocuments }: Program, schema: SchemaFile, compilation: Compilation) {
    this.#names = names;
    this.#limits = compilation.limits;
    for (const url of namedDocuments) {
      const fetched = url === (schema.url ?? '') ? undefined : compilation.fetch(requestFor(url));
      if (!fetched) this.#named.set(url, schema);
      else if (fetched.status === 'found')
        this.#named.set(url, { url: fetched.url, content: snapshot(fetched.content) });
    }
  }

  #read(url: string, fetcher: Job, limits: AllLimits): XNode | string {
    const named = this.#named.get(url);
    if (!named) {
      const fetched = fetcher.fetch(requestFor(url));
      return fetched.status === 'found' ? parse(fetched, this.#names, limits) : fetched.reason;
    }
    const root = named instanceof XNode ? named : parse(named, this.#names, this.#limits);
    if (typeof root !== 'string') this.#named.set(url, root);
    return root;
  }

  /** For the validation of one document. */
  reader(root: XNode, job: Job, owner: DocumentOwner): Context['document'] {
    const known = new Map<string | undefined, XNode | string>([[root.tree.url, root]]);
    const fetcher = fetcherOf(job, owner);
    return (url) => {
      if (!known.has(url)) known.set(url, this.#read(url, fetcher, job.limits));
      return known.get(url) as XNode | string;
    };
  }
}
