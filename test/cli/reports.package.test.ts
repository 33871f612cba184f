import { describe, expect, test } from 'vitest';
import { DTD, INVALID, MALFORMED, project, VALID } from './support.js';

const ESC = '\x1b';
const BASIC = { 'a.dtd': DTD, 'good.xml': VALID, 'bad.xml': INVALID, 'broken.xml': MALFORMED };
const withErrors = (count) =>
  `<!DOCTYPE a SYSTEM "a.dtd"><a>${'\n<b size="9"/>'.repeat(count)}</a>`;

describe('text', () => {
  test('has colour on a terminal, unless NO_COLOR is set', () => {
    const { xmlwrap, onTerminal } = project(BASIC);
    expect(onTerminal('validate bad.xml').stdout).toContain(`${ESC}[1;31merror:`);
    expect(onTerminal('validate bad.xml', { env: { NO_COLOR: '1' } }).stdout).toMatch(
      /^bad.xml:3:14: error: /,
    );
    expect(xmlwrap('validate bad.xml').stdout).not.toContain(ESC);
    expect(xmlwrap('validate bad.xml', { env: { FORCE_COLOR: '1' } }).stdout).toContain(ESC);
  });

  test('cuts a long line around the error', () => {
    const padding = '<b>text</b>'.repeat(20_000);
    const { stdout } = project({
      'a.dtd': DTD,
      'in.xml': `<!DOCTYPE a SYSTEM "a.dtd"><a>${padding}<b size="9">x</b>${padding}</a>`,
    }).xmlwrap('validate in.xml');
    const [, line, caret] = stdout.split('\n');
    expect(line).toMatch(/^ {4}1 \| ….{100}…$/);
    expect(line.slice(caret.indexOf('^'), caret.length)).toBe('size');
  });

  test.each(['text', 'json', 'github'])('as %s, lets no control character through', (form) => {
    const { stdout } = project({
      [`${ESC}[2J\n.xml`]: `<a>${ESC}]0;title\x07</a>`,
      'value.xml':
        '<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a v (x) #IMPLIED>]><a v="\x9b2J\u202e&#13;&#10;::error::forged"/>',
    }).xmlwrap(['validate', '--format', form, '.']);
    expect(stdout).toContain('forged');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(stdout).not.toMatch(/^::error::forged/m);
  });

  test.each(['format', 'c14n', 'xinclude', 'xpath string(a)'])(
    '%s spells out controls on a terminal alone',
    (line) => {
      const { xmlwrap, onTerminal } = project({ 'in.xml': '<a>\x9b2J</a>' });
      expect(onTerminal(`${line} in.xml`).stdout).not.toContain('\x9b');
      expect(onTerminal(`${line} in.xml`).stdout).toContain('2J');
      expect(xmlwrap(`${line} in.xml`).stdout).toContain('\x9b2J');
    },
  );
});

describe('for machines', () => {
  test('json lists every file, and a summary', () => {
    const { status, stdout } = project(BASIC).xmlwrap(
      'validate --format json good.xml bad.xml missing.xml',
    );
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      files: [
        { file: 'good.xml', readable: true, valid: true, wellFormed: true, diagnostics: [] },
        {
          file: 'bad.xml',
          valid: false,
          wellFormed: true,
          diagnostics: [{ severity: 'error', url: 'bad.xml', line: 3, column: 14, path: '/a/b' }],
        },
        { file: 'missing.xml', readable: false, valid: false },
      ],
      summary: {
        files: 3,
        passed: 1,
        failed: 1,
        unreadable: 1,
        errors: 2,
        warnings: 0,
        omitted: 0,
      },
    });
  });

  test('github escapes properties and messages', () => {
    const { folder, xmlwrap } = project({
      'in/a,b:c%.xml':
        '<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a v (x) #IMPLIED>]>\n<a v="5%, a:b&#10;"/>',
    });
    const expected =
      /^::error file=in\/a%2Cb%3Ac%25.xml,line=2,col=\d+::Attribute .* "5%25, a:b\\n"\n1 file/;
    expect(xmlwrap('validate --format github in').stdout).toMatch(expected);
    expect(xmlwrap(['validate', '--format', 'github', folder]).stdout).toMatch(expected);
  });
});

describe('how much is shown', () => {
  test('--quiet leaves only errors', () => {
    const { xmlwrap } = project({ ...BASIC, 'warns.xml': '<!DOCTYPE a SYSTEM "lost.dtd"><a/>' });
    expect(xmlwrap('check --quiet good.xml warns.xml')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
    expect(xmlwrap('validate -q bad.xml').stdout).toMatch(/^bad.xml:3:14: error: [^]*\^\n$/);
  });

  test('--max-errors counts over the run, and changes no verdict', () => {
    const { xmlwrap } = project({ 'a.dtd': DTD, '1.xml': withErrors(2), '2.xml': withErrors(3) });
    const { stdout } = xmlwrap('validate --max-errors 3 .');
    expect(stdout.match(/^\d.xml:\d/gm)).toEqual(['1.xml:2', '1.xml:3', '2.xml:2']);
    expect(stdout).toContain('2 invalid (5 errors, 2 not shown)');
    expect(xmlwrap('validate --max-errors 0 --quiet .')).toMatchObject({ status: 1, stdout: '' });
  });

  test("--max-errors lifts a file's limit of 1,000", () => {
    const { xmlwrap } = project({ 'a.dtd': DTD, 'in.xml': withErrors(1200) });
    expect(xmlwrap('validate in.xml').stdout).toContain('--max-errors raises it');
    expect(xmlwrap('validate --max-errors 5000 in.xml').stdout).toContain('(1200 errors)');
  });
});

describe('progress', () => {
  /** More than is read at once, and then a pause. */
  const SLOW = `(echo '<a>'; yes '<b>text</b>' | head -n 1000000; sleep 1.5; echo '</a>')`;

  test('shows on a terminal, and is erased before the summary', () => {
    const { stdout } = project().shellOnTerminal(`${SLOW} | NO_COLOR=1 "$0" check`);
    expect(stdout).toContain(`\r${ESC}[K12 MB`);
    expect(stdout.split(`\r${ESC}[K`).at(-1)).toBe('1 file: 1 well-formed\r\n');
  });

  test('never shows in a log', () => {
    expect(project().shell(`${SLOW} | "$0" check`)).toMatchObject({
      stdout: '1 file: 1 well-formed\n',
      stderr: '',
    });
  });
});

describe('output that fails', () => {
  test.each([
    ['format in.xml', 0],
    ['xpath //b in.xml', 0],
    ['validate --max-errors 50000 in.xml', 1],
  ])('%s ends quietly at a closed pipe', (line, status) => {
    const { shell } = project({ 'a.dtd': DTD, 'in.xml': withErrors(50_000) });
    expect(shell(`set -o pipefail; "$0" ${line} | head -c 1`)).toMatchObject({
      status,
      stderr: '',
    });
  });

  test('a write that fails otherwise is an error', () => {
    const { status, stderr } = project(BASIC).shell('"$0" format good.xml 1< bad.xml');
    expect(status).toBe(2);
    expect(stderr).toMatch(/^xmlwrap: Could not write the output: .*\n$/);
  });
});
