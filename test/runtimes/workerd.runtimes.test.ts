// A Cloudflare Worker, bundled by Wrangler and run in workerd.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NODES, PORTABLE_OUTCOME, project, run, shipped, tools } from './support.js';

/** The first date from which a Worker has FinalizationRegistry, as the manual says. */
const DATE = '2025-05-05';

const WORKER = `
  import { init, parse } from 'xmlwrap';
  import binary from 'xmlwrap/xmlwrap.wasm';
  import { portableJob } from './portable.mjs';

  export default {
    async test() {
      const refusals = [await init().catch(String), await (async () => parse('<a/>'))().catch(String)];
      await init(binary);
      console.log(JSON.stringify({ refusals, outcome: await portableJob() }));
    },
  };`;

const configFor = (binary) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [(name = "job", worker = (
    compatibilityDate = "${DATE}",
    modules = [
      (name = "worker.js", esModule = embed "worker.js"),
      (name = "${binary}", wasm = embed "${binary}"),
    ],
  ))]);`;

test('runs after init(module), and asks for that before', async () => {
  const folder = project({
    'worker.js': WORKER,
    'wrangler.json': JSON.stringify({ name: 'job', main: 'worker.js', compatibility_date: DATE }),
  });
  const wrangler = [NODES['Node 24']!, join(tools, 'wrangler/bin/wrangler.js')];
  await run(folder, [...wrangler, 'deploy', '--dry-run', '--outdir=out']);
  const target = shipped(folder, 'out');
  const binary = readdirSync(target).find((name) => name.endsWith('.wasm'));
  writeFileSync(join(target, 'config.capnp'), configFor(binary));
  const workerd = join(tools, '@cloudflare/workerd-linux-64/bin/workerd');
  const { stdout, stderr } = await run(target, [workerd, 'test', 'config.capnp']);
  const advice = expect.stringMatching(/Cloudflare Workers.*xmlwrap\.wasm.*init\(binary\)/);
  expect(JSON.parse(/\{"refusals.*\}/.exec(stdout + stderr)![0])).toEqual({
    refusals: [advice, advice],
    outcome: PORTABLE_OUTCOME,
  });
});
