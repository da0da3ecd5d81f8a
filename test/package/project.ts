// A user's project outside the checkout, with the package as `npm pack` makes it.
import { execFile } from 'node:child_process';
import { cp, mkdir, mkdtemp, realpath, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** Returns what the command printed, and puts that in the error if it fails. */
export async function run(folder: string, command: string, ...args: string[]): Promise<string> {
  // The test runner's NODE_ENV would turn a production build into another kind.
  const { NODE_ENV: _, ...env } = process.env;
  try {
    return (await promisify(execFile)(command, args, { cwd: folder, env, timeout: 200_000 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const tool = (name: string): string => join(CHECKOUT, 'node_modules/.bin', name);

export const scratchFolder = async (): Promise<string> => realpath(await mkdtemp(join(tmpdir(), 'bitecs-crowd-')));

/** Packs what `npm run build` last made. */
export async function pack(folder: string): Promise<string> {
  const printed = await run(CHECKOUT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  return join(folder, printed.trim().split('\n').at(-1));
}

/** The peers are linked from the checkout, so that no registry is needed. `folders` has those that are under other names. */
export async function createProject(
  folder: string,
  tarball: string,
  peers: string[],
  template?: string,
  folders: Record<string, string> = {},
): Promise<string> {
  const installed = join(folder, 'node_modules/bitecs-crowd');
  await mkdir(installed, { recursive: true });
  await run(installed, 'tar', '-xzf', tarball, '--strip-components', '1');
  for (const peer of peers) {
    const link = join(folder, 'node_modules', peer);
    await mkdir(dirname(link), { recursive: true });
    await symlink(await realpath(join(CHECKOUT, 'node_modules', folders[peer] ?? peer)), link, 'junction');
  }
  const dependencies = { 'bitecs-crowd': '*' };
  await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module', dependencies }));
  if (template) await cp(join(CHECKOUT, 'test/package', template), folder, { recursive: true });
  return folder;
}
