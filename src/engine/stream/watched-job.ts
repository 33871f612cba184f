import type { Diagnostic, Place } from '../../base/diagnostic.js';
import type { ReadOptions, ResourceRequest } from '../../base/source.js';
import type { Finding, RawError } from '../findings.js';
import { Job } from '../job.js';
import type { Scene } from '../syntax/scene.js';

/** A job that says when it may have found something, so that findings keep their place in a batch. */
export class WatchedJob extends Job {
  constructor(
    options: ReadOptions,
    private readonly onFindings: () => void,
  ) {
    super(options);
  }

  override onError(error: RawError, scene?: Scene): void {
    super.onError(error, scene);
    this.onFindings();
  }

  override onLoad(request: ResourceRequest, at: Place): ReturnType<Job['onLoad']> {
    const found = super.onLoad(request, at);
    this.onFindings();
    return found;
  }
}

/** What the reader of a stream is told of a finding, if anything. It throws one that ends the parse. */
export function warningOf(job: Job, finding: Finding): Diagnostic | undefined {
  if (finding.stopsParse) throw job.findings.errorFor(finding);
  const isAboutValidity = finding.kind === 'validity' || finding.kind === 'declaration';
  return isAboutValidity ? undefined : finding.diagnostic;
}
