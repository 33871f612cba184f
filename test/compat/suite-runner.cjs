// Usage: suite-runner.cjs FILE…. Runs tests that were written for nodeunit, and prints as JSON
// the names of those that passed and of those that failed.
const assert = require('node:assert');
const { basename, resolve } = require('node:path');

const PATIENCE = 5000;

function run(test) {
  return new Promise((done, fail) => {
    process.removeAllListeners('uncaughtException').once('uncaughtException', fail);
    setTimeout(fail, PATIENCE, new Error('It never ended'));
    test({ ...assert, expect() {}, done });
  });
}

/** A group holds tests and further groups. */
async function runGroup(group, prefix, results) {
  for (const [title, member] of Object.entries(group)) {
    const name = `${prefix}: ${title}`;
    if (typeof member !== 'function') await runGroup(member, name, results);
    else
      await run(member).then(
        () => results.passed.push(name),
        (error) => results.failed.push(`${name}: ${error.message}`),
      );
  }
}

async function main() {
  const results = { passed: [], failed: [] };
  for (const file of process.argv.slice(2))
    await runGroup(require(resolve(file)), basename(file, '.js'), results);
  process.stdout.write(`\n${JSON.stringify(results)}\n`, () => process.exit());
}

void main();
