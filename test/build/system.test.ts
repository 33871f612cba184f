import { expect, test } from 'vitest';
import { archiveOf, emscriptenCommand, parseOsRelease } from '../../scripts/build/system.js';

const DEBIAN = parseOsRelease('NAME="Debian GNU/Linux"\nVERSION_CODENAME=bookworm\nID=debian\n');
const UBUNTU = parseOsRelease(
  'ID=ubuntu\nID_LIKE=debian\nVERSION_CODENAME=noble\nUBUNTU_CODENAME=noble\n',
);
const MINT = parseOsRelease(
  'ID=linuxmint\nID_LIKE="ubuntu debian"\nVERSION_CODENAME=wilma\nUBUNTU_CODENAME=noble\n',
);

test("Debian's archive is told from a third party's", () => {
  const targets = [
    'http://other.test/linux/debian/ bookworm',
    'http://mirror.test/debian/ bookworm',
  ];
  expect(archiveOf(DEBIAN, targets)).toEqual({
    distribution: 'debian',
    address: 'http://mirror.test/debian/',
    suites: ['bookworm'],
    components: 'main',
  });
  expect(archiveOf(DEBIAN, [''])).toBeUndefined();
});

test.each([UBUNTU, MINT])("$ID gets Ubuntu's universe, with its updates", (system) => {
  const targets = [
    'http://mint.test/ wilma',
    'http://other.test/apt/ stable',
    'http://other.test/linux/ubuntu/ noble',
    'http://mirror.test/ubuntu/ noble',
    'http://mirror.test/ubuntu/ noble-updates',
  ];
  expect(archiveOf(system, targets)).toEqual({
    distribution: 'ubuntu',
    address: 'http://mirror.test/ubuntu/',
    suites: ['noble', 'noble-updates'],
    components: 'main universe',
  });
});

test.each([
  [{ ID: 'darwin' }, 'brew install'],
  [MINT, 'apt-get install'],
  [{ ID: 'manjaro', ID_LIKE: 'arch' }, 'pacman'],
  [{ ID: 'fedora' }, 'emsdk install'],
])('%o is told how to install Emscripten', (system, command) => {
  expect(emscriptenCommand(system)).toContain(command);
});
