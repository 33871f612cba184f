import { spawnSync } from 'node:child_process';
import { folderWith, projectPath } from '../support/fixtures.js';

export const BIN = projectPath('build/installed/node_modules/.bin/xmlwrap');

/** Nothing of the machine or of CI bears on the command. */
export const ENV = { PATH: process.env.PATH, TERM: 'xterm', XML_CATALOG_FILES: '' };

export const DTD = '<!ELEMENT a (b*)><!ELEMENT b (#PCDATA)><!ATTLIST b id ID #IMPLIED>';
export const VALID = '<!DOCTYPE a SYSTEM "a.dtd">\n<a>\n  <b>one</b>\n</a>\n';
export const INVALID = '<!DOCTYPE a SYSTEM "a.dtd">\n<a>\n  <b size="9">one</b>\n</a>\n';
export const MALFORMED = '<a>\n  <b>one</c>\n</a>\n';

export const xsdFor = (name, type, namespace?) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema"${namespace ? ` targetNamespace="${namespace}"` : ''}>
  <element name="${name}" type="${type}"/>
</schema>`;

/** Python stands between, to give the command a terminal. */
const ON_TERMINAL =
  'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))';

/** A scratch folder with these files, and the installed command to run in it. */
export function project(files = {}) {
  const folder = folderWith(files);
  const spawn = (program, args, { env = {}, input = '' }: any = {}) => {
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: folder,
      env: { ...ENV, ...env },
      input,
      maxBuffer: 2 ** 28,
    });
    return { status, stdout: String(stdout), stderr: String(stderr), bytes: stdout };
  };
  const split = (line) => (Array.isArray(line) ? line : line.split(' '));
  return {
    folder,
    xmlwrap: (line, options?) => spawn(BIN, split(line), options),
    onTerminal: (line, options?) =>
      spawn('python3', ['-c', ON_TERMINAL, BIN, ...split(line)], options),
    /** `$0` is the command. */
    shell: (script) => spawn('bash', ['--norc', '-c', script, BIN]),
    shellOnTerminal: (script) =>
      spawn('python3', ['-c', ON_TERMINAL, 'bash', '--norc', '-c', script, BIN]),
  };
}
