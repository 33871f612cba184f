/*
 * The part of a message that depends on who reads it: a program has options, the command has flags,
 * and the checker's page has neither. Each remedy brings the punctuation that joins it to its fault.
 */
import type { Limits } from './limits.js';

export type Audience = 'program' | 'command' | 'page';

interface Remedies {
  raise(limit: keyof Limits): string;
  /** For a bound that stays when `limit` is raised. */
  cannotRaise(limit: keyof Limits): string;
  /** Follows the remedy for `entityBytes`. */
  raiseAmplification(factor: number): string;
  /** Why a file was not read, when the resolver has no answer. */
  notFound(url: string): string;
  /** What confines the files that a document may read. */
  readonly roots: string;
  readonly allowReading: string;
  readonly passEncoding: string;
  readonly overrideEncoding: string;
  readonly loadGzip: string;
  readonly giveSchema: string;
  readonly giveSchemas: string;
}

const REMEDIES: Readonly<Record<Audience, Remedies>> = {
  program: {
    raise: (limit) => `; the option limits.${limit} raises it`,
    cannotRaise: (limit) => `, whatever the option limits.${limit} allows`,
    raiseAmplification: (factor) =>
      `, and limits.entityAmplification the allowance of ${factor} times the input`,
    notFound: () => 'the resolver did not find it',
    roots: 'the option roots of fileResolver',
    allowReading: ' (see the option resolver)',
    passEncoding: ', or pass it as the option encoding',
    overrideEncoding: ': if the name is wrong, the option encoding overrides it',
    loadGzip: ', or load it with parseFile or validateFile',
    giveSchema: ': give one with the option schema',
    giveSchemas: ', or give them with the option schema',
  },
  command: {
    raise: (limit) =>
      `; ${limit === 'diagnostics' ? '--max-errors' : `--limit ${limit}=N`} raises it`,
    cannotRaise: (limit) => `, whatever --limit ${limit}=N allows`,
    raiseAmplification: (factor) =>
      `, and --limit entityAmplification=N the allowance of ${factor} times the input`,
    notFound: (url) =>
      /^(?:https?|ftp):/i.test(url)
        ? 'xmlwrap never uses the network, so map it to a local copy with --catalog'
        : 'there is no such file',
    roots: '--root',
    allowReading: '',
    passEncoding: ', or pass it as --encoding',
    overrideEncoding: ': if the name is wrong, --encoding overrides it',
    loadGzip: '',
    giveSchema: ': give one with --schema, or use "xmlwrap check"',
    giveSchemas: ', or give them with --schema',
  },
  page: {
    raise: () => '',
    cannotRaise: () => '',
    raiseAmplification: () => '',
    notFound: () => 'it is not among the open files',
    roots: 'the page',
    allowReading: '',
    passEncoding: '',
    overrideEncoding: '',
    loadGzip: '',
    giveSchema: '',
    giveSchemas: '',
  },
};

let audience: Audience = 'program';

export const currentAudience = (): Audience => audience;

/** For the command and the checker, which have their threads to themselves. */
export function speakTo(readers: Audience): void {
  audience = readers;
}

export const remedies = (): Remedies => REMEDIES[audience];
