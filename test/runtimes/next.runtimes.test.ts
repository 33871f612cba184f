// A route handler of Next.js, deployed as its standalone server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { env, NODES, OUTCOME, project, run, shipped, tools } from './support.js';

const ROUTE = `
  import { job } from '../../job.mjs';
  export const dynamic = 'force-dynamic';
  export const GET = async () => Response.json(await job());`;

/** Turbopack follows no link out of a project, so this one lies where Next.js is installed. */
function nextProject() {
  const folder = mkdtempSync(join(tools, '../next-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  mkdirSync(join(folder, 'app/job'), { recursive: true });
  writeFileSync(join(folder, 'app/job/route.js'), ROUTE);
  writeFileSync(join(folder, 'package.json'), '{}');
  // Left alone, Next.js takes the outermost folder that has a lock file for the root.
  const config = { output: 'standalone', outputFileTracingRoot: dirname(tools) };
  writeFileSync(join(folder, 'next.config.mjs'), `export default ${JSON.stringify(config)};`);
  return project({}, folder);
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as any;
  await once(server.close(), 'close');
  return port;
}

async function answerOf(node, cwd) {
  const port = await freePort();
  const server = spawn(node, ['server.js'], {
    cwd,
    env: { ...env, HOSTNAME: '127.0.0.1', PORT: String(port) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    await new Promise((ready, fail) => {
      server.stdout.on('data', (text) => /Ready/.test(text) && ready(text));
      server.on('exit', fail).on('error', fail);
    });
    return await (await fetch(`http://127.0.0.1:${port}/job`)).json();
  } finally {
    server.kill();
  }
}

test.each(['turbopack', 'webpack'])('built by %s', { timeout: 400_000 }, async (bundler) => {
  const folder = nextProject();
  const next = join(tools, 'next/dist/bin/next');
  const { stdout, stderr } = await run(folder, [NODES['Node 24']!, next, 'build', `--${bundler}`]);
  expect(stdout + stderr).not.toMatch(/node_modules\/(?:xmlwrap|libxmljs)/);
  const server = join(shipped(folder, '.next/standalone'), basename(folder));
  for (const [name, node] of Object.entries(NODES))
    expect([name, await answerOf(node, server)]).toEqual([name, OUTCOME]);
});
