// The rules as a validator of the engine.
import { DEFAULT_LIMITS } from '../../base/limits.js';
import type { SvrlListener } from '../../base/svrl.js';
import { Work } from '../../base/work.js';
import type { DocumentOwner } from '../../engine/document-owner.js';
import type { Job } from '../../engine/job.js';
import type { Validator } from '../../engine/validator.js';
import { Context } from '../../xpath2/context.js';
import { copyTree } from '../../xpath2/nodes/builder.js';
import { FAULTS } from '../codes.js';
import type { Rules } from '../model.js';
import type { Documents } from './documents.js';
import { Judgement } from './judgement.js';
import { placeOfNode } from './places.js';
import { SvrlRecord } from './svrl.js';

/** So many nodes earn `limits.xpathSteps` once more, so that size alone does not meet the limit. */
const NODES_OF_ALLOWANCE = 500_000;

export function rulesValidator(
  rules: Rules,
  documents: Documents,
  /** From the options of compiling. It holds where a validation sets none. */
  xpathSteps: number,
  onSvrl: SvrlListener | undefined,
): Validator {
  const judge = (job: Job, owner: DocumentOwner, top: number): void => {
    const { findings } = job;
    const isSet = job.limits.xpathSteps !== DEFAULT_LIMITS.xpathSteps;
    const limits = isSet ? job.limits : { ...job.limits, xpathSteps };
    const { root, gaps } = copyTree(owner, top, rules.program.names, false);
    for (const { entity, parent } of gaps) {
      const message = `The content of entity '${entity}' was not read`;
      findings.add('other', 'error', FAULTS.unreadEntity, message, () => placeOfNode(parent));
    }
    const work = new Work('xpathSteps', limits);
    work.earn((limits.xpathSteps * root.tree.nodes.length) / NODES_OF_ALLOWANCE);
    const record = onSvrl && new SvrlRecord(rules);
    const context = new Context(root, work, documents.reader(root, job, owner));
    const judgement = new Judgement(context, findings, record);
    try {
      for (const round of rules.rounds) judgement.apply(round);
    } finally {
      if (record) onSvrl(record.output, rules);
    }
  };
  return {
    usesOwnDtd: false,
    canStream: false,
    open: (_, job) => ({
      sink: 0,
      replacement: 0,
      tree: (owner, top) => judge(job, owner, top),
      close: () => undefined,
    }),
  };
}
