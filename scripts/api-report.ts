// Usage: api-report.ts [--update]. Compares the exports of dist/ with the reports in api/.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { LIBRARIES } from './build/entries.js';
import { root, say } from './build/shell.js';

const update = process.argv.includes('--update');
const silent = { default: { logLevel: ExtractorLogLevel.None } };

function isUnchanged(name: string, module: string): boolean {
  const types = join(root, 'dist/types/src', `${module}.d.ts`);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            module: 'nodenext',
            target: 'es2022',
            skipLibCheck: true,
            types: ['node'],
          },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(root, 'api'),
        reportTempFolder: join(root, 'build/api'),
        // Users reach these through the exports, so a change to one is a change to the API. Those
        // of xmlwrap/node are all in the main report.
        includeForgottenExports: name !== 'node',
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  const { apiReportChanged } = Extractor.invoke(config, {
    localBuild: update,
    messageCallback: (message) => (message.handled = true),
  });
  return !apiReportChanged;
}

mkdirSync(join(root, 'api'), { recursive: true });
for (const [name, module] of Object.entries(LIBRARIES)) {
  if (isUnchanged(name, module)) continue;
  if (update) say(`updated api/${name}.api.md`);
  else {
    say(
      `the public API has changed: compare api/${name}.api.md with build/api/${name}.api.md, and run make api if it is meant`,
    );
    process.exitCode = 1;
  }
}
