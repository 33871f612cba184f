import type { Resolver } from '../../base/source.js';
import { ListingJob, rawError, Level } from '../../engine/compat/job.js';
import type { DocumentOwner } from '../../engine/document-owner.js';
import type { Finding, RawError } from '../../engine/findings.js';
import type { Job } from '../../engine/job.js';
import { copyDocument } from '../../engine/tree/copy.js';
import { XINCLUDE_TREE, XmlDocument } from '../../tree/document.js';
import { expandIncludes } from '../../xinclude/xinclude.js';
import { readAnyFile } from './files.js';
import { XMLParseFlags as Xml } from './flags.js';

/** XML_FROM_XINCLUDE. */
const DOMAIN = 11;

function rawOf({ raw, diagnostic }: Finding): RawError {
  const { code, message, severity, url, line, resource } = diagnostic;
  const level = severity === 'warning' ? Level.warning : Level.error;
  const str1 = resource?.kind === 'xinclude' ? resource.url : undefined;
  const text = str1 === undefined ? message : `could not load ${str1}, and no fallback was found`;
  return raw ?? rawError({ domain: DOMAIN, code, level, message: `${text}\n`, url, line, str1 });
}

/**
 * Takes a document and gives one with its includes expanded, or `undefined` when the last of
 * `errors` says why not. The included files are parsed with `libxml2Options`.
 */
export function withIncludes(
  owner: DocumentOwner,
  flags: number,
  libxml2Options: number,
  { url, limits }: Job,
  errors: RawError[],
): DocumentOwner | undefined {
  const resolver: Resolver = (request) =>
    request.kind === 'entity' && !(flags & Xml.XML_PARSE_NOENT) ? undefined : readAnyFile(request);
  const job = new ListingJob({ url, resolver, limits });
  owner.readOptions = {
    settings: {
      libxml2Options: libxml2Options | Xml.XML_PARSE_DTDLOAD,
      keepEntityReferences: !(flags & Xml.XML_PARSE_NOENT),
    },
  };
  try {
    const count = expandIncludes(XINCLUDE_TREE, new XmlDocument(owner, []), job, {
      likeLibxml2: true,
      markers: !(flags & Xml.XML_PARSE_NOXINCNODE),
      fixupBase: !(flags & Xml.XML_PARSE_NOBASEFIX),
    });
    for (const finding of job.findings.all) errors.push(rawOf(finding));
    // Its nodes now have the core's handles, and those of a copy have none.
    return count === undefined ? undefined : copyDocument(owner);
  } finally {
    owner.dispose();
  }
}
