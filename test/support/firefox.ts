// A stock Firefox, which Playwright cannot drive. Its page prints a line with `dump`, and that is the whole conversation.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findOnPath } from './browser.js';

export const FIREFOX = process.env.FIREFOX_PATH ?? findOnPath(['firefox-esr', 'firefox']);

const PREFERENCES = {
  'browser.dom.window.dump.enabled': true,
  'dom.max_script_run_time': 0,
  // The rest keep it off the network.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.startup.homepage_override.mstone': 'ignore',
};
const PATIENCE_MS = 240_000;

/** Opens the page, and returns the rest of the first line that it dumps with this prefix. */
export async function hearFromFirefox(url: string, prefix: string): Promise<string> {
  const home = await mkdtemp(join(tmpdir(), 'crowd-firefox-'));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  await writeFile(join(home, 'user.js'), lines.join('\n'));
  const firefox = spawn(FIREFOX, ['--headless', '--no-remote', '--profile', home, url], {
    env: { ...process.env, HOME: home, MOZ_CRASHREPORTER_DISABLE: '1' },
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: PATIENCE_MS,
    killSignal: 'SIGKILL',
  });
  const ended = once(firefox, 'exit');
  try {
    for await (const line of createInterface(firefox.stdout))
      if (line.startsWith(prefix)) return line.slice(prefix.length);
    throw new Error(`Firefox ended before its page answered: ${(await ended).join(' ')}`);
  } finally {
    firefox.kill('SIGKILL');
    await ended;
    await rm(home, { recursive: true, force: true, maxRetries: 10 });
  }
}
