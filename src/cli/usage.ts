// Flags are described once, for the parser and for --help.
import { parseArgs } from 'node:util';

/** The command line is wrong. */
export class UsageError extends Error {}

export interface Flag {
  readonly help: string;
  /** What --help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: boolean;
}

export type Flags = Readonly<Record<string, Flag>>;

export interface Usage {
  readonly name: string;
  /** One line, for the list of commands. */
  readonly summary: string;
  readonly operands: string;
  readonly details: string;
  readonly flags: Flags;
  readonly examples: readonly string[];
}

/** A parsed command line. */
export class Arguments {
  readonly operands: string[] = [];
  readonly #values = new Map<string, string[]>();

  constructor(args: string[], flags: Flags) {
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value, short }]) => [
        name,
        { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
      ]),
    );
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.operands.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value, inlineValue } = token;
      const flag = Object.hasOwn(flags, name) ? flags[name] : undefined;
      if (!flag) throw new UsageError(`Unknown option ${rawName}`);
      if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
      if (flag.value && (!value || (!inlineValue && value.startsWith('--'))))
        throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}`);
      if (flag.value && !flag.repeats && this.has(name))
        throw new UsageError(`--${name} can be given only once`);
      this.#values.set(name, [...this.all(name), value ?? '']);
    }
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  one(name: string): string | undefined {
    return this.all(name)[0];
  }

  /** The first of `choices` is the default. */
  choice<T extends string>(name: string, choices: readonly [T, ...T[]]): T {
    const given = this.one(name) ?? choices[0];
    const found = choices.find((choice) => choice === given);
    if (found === undefined)
      throw new UsageError(`--${name} must be one of ${choices.join(', ')}, not "${given}"`);
    return found;
  }

  integer(name: string, least: number): number | undefined {
    const given = this.one(name);
    if (given === undefined) return undefined;
    if (/^\d+$/.test(given) && Number(given) >= least) return Number(given);
    throw new UsageError(`--${name} must be a whole number from ${least}, not "${given}"`);
  }

  /** The values of a flag of the form NAME=VALUE. */
  pairs(name: string): [string, string][] {
    return this.all(name).map((given) => {
      const at = given.indexOf('=');
      if (at < 0) throw new UsageError(`--${name} needs a name, "=" and a value, not "${given}"`);
      return [given.slice(0, at), given.slice(at + 1)];
    });
  }
}

export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

export function helpFor({ name, summary, operands, details, flags, examples }: Usage): string {
  const rows = Object.entries(flags).map(
    ([flag, { short, value, help, repeats }]): [string, string] => [
      `${short ? `-${short},` : '   '} --${flag}${value ? ` ${value}` : ''}`,
      repeats ? `${help} (repeatable)` : help,
    ],
  );
  return `Usage: xmlwrap ${name} [OPTION...] ${operands}

${summary}.
${details}

An INPUT is a file, a gzipped file, a folder (its *.xml and *.xml.gz, at any depth), a glob,
or - for standard input, which is also the default.

Options:
${table(rows)}

Examples:
${examples.map((example) => `  ${example}`).join('\n')}
`;
}
