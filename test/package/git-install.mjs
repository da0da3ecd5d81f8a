// Installs the last commit from git into a new project, as a user would, and runs the server there. npm has to build the
// package for that and fetch its tools, so this is a step of CI and not of `npm test`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const folder = mkdtempSync(join(tmpdir(), 'bitecs-crowd-git-'));
const [repository, project] = ['repository', 'project'].map((name) => join(folder, name));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

try {
  // A repository of its own, since the checkout may be shallow, a linked work tree or on no branch.
  run('.', 'git', 'init', '--quiet', '--bare', '--initial-branch', 'main', repository);
  run(repository, 'git', 'fetch', '--quiet', '--depth', '1', pathToFileURL('.').href, 'HEAD:main');
  cpSync('test/package/server', project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  const source = `git+${pathToFileURL(repository).href}`;
  run(
    project,
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    source,
    'bitecs@0.4',
    'recast-navigation@0.44',
  );
  assert.deepEqual(JSON.parse(run(project, process.execPath, 'main.js')), {
    arrived: 1,
    threads: 2,
    babylon: 'absent',
  });
  for (const file of ['babylon.js', 'bitecs-crowd.js', 'types/index.d.ts']) {
    assert.ok(existsSync(join(project, 'node_modules/bitecs-crowd/dist', file)), `dist/${file} is missing`);
  }
  console.log('The package installs from git and runs.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
