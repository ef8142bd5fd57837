// Installs Leadline each way that a user can, outside the checkout, and uses it there:
// node scripts/check-install.js [pack | git | app]...
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

await import('./prepare-checkout.js');

const scratch = mkdtempSync(join(tmpdir(), 'leadline install '));
const mission = join(scratch, 'mission');
// Its script would fetch libraries for a GPU, which Leadline does not use.
const env = { ...process.env, ONNXRUNTIME_NODE_INSTALL: 'skip', LEADLINE_HOME: join(scratch, 'home') };
process.on('exit', () => {
  rmSync(scratch, { recursive: true, force: true });
});

/**
 * @param {string} cwd
 * @param {string} program
 * @param {string[]} words
 */
function run(cwd, program, ...words) {
  return execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

/**
 * Gives the command that was installed.
 * @param {string} folder
 * @param {string} what
 */
function install(folder, what) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', what);
  return [join(folder, 'node_modules/.bin/leadline')];
}

/** @type {Record<string, (folder: string) => string[] | Promise<string[]>>} */
const WAYS = {
  pack: (folder) =>
    install(folder, join(folder, run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).trim())),

  git(folder) {
    // A repository of the files as they are now, committed or not.
    const repository = join(scratch, 'repository');
    for (const file of run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
      .split('\0')
      .filter(existsSync))
      cpSync(file, join(repository, file));
    run(repository, 'git', 'init');
    run(repository, 'git', 'add', '.');
    run(repository, 'git', '-c', 'user.name=check', '-c', 'user.email=', 'commit', '--no-gpg-sign', '-m', 'Check');
    return install(folder, `git+${pathToFileURL(repository).href}`);
  },

  /** electron-builder checks its configuration against its schema, and packs the app round a stand-in for Electron. */
  async app(folder) {
    const [standIn, output] = [join(folder, 'electron'), join(folder, 'release')];
    mkdirSync(join(standIn, 'resources'), { recursive: true });
    writeFileSync(join(standIn, 'electron'), '');
    const { build, Platform } = await import('electron-builder');
    const { validateConfiguration } = await import('app-builder-lib/out/util/config/config.js');
    const { DebugLogger } = await import('builder-util');
    /** @type {unknown} */
    const json = JSON.parse(readFileSync('electron-builder.json', 'utf8'));
    const config = /** @type {import('electron-builder').Configuration} */ (json);
    await validateConfiguration(config, new DebugLogger(false));
    const withoutBinary = join(folder, 'builder.json');
    writeFileSync(
      withoutBinary,
      JSON.stringify({ ...config, electronDist: standIn, electronFuses: null, directories: { output } }),
    );
    await build({ targets: Platform.LINUX.createTarget('dir'), config: withoutBinary, publish: 'never' });
    const app = join(
      output,
      process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
      'resources/app.asar.unpacked',
    );
    for (const file of ['dist/shell.js', 'dist/preload.cjs', 'dist/icon.png'])
      assert(existsSync(join(app, file)), `${file} is not packed`);
    return [process.execPath, join(app, 'dist/cli.js')];
  },
};

/**
 * Both networks, the kernels, the workers, the unpacking of bags, the fonts and the pages must all be there.
 * @param {string} folder
 * @param {string[]} command
 */
async function use(folder, [program, ...first]) {
  /** @param {string[]} words */
  const leadline = (...words) => run(folder, program, ...first, ...words);
  if (!existsSync(mission)) leadline('simulate', 'marina-1', '--out', mission, '--beams', '64', '--rate', '1');
  const picture = ['--overhead', join(mission, 'overhead.png'), '--mask', join(mission, 'mask.png')];
  assert.match(
    leadline('process', mission, '--out', 'project', ...picture, '--start=0,0,90'),
    /Overhead matches.*3D, inference +[1-9]/s,
  );
  leadline('export', 'project', '--what', 'report', '--to', 'report.pdf', '--without', 'maps', 'plan', 'correction');
  for (const name of ['lz4.bag', 'zstd.mcap', 'no-definitions.db3'])
    assert.match(leadline('inspect', resolve('core/testing/fixtures', name)), /\/projected .* sonar +6 /);

  const server = spawn(program, [...first, 'serve', 'project'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const address = new URL(String(await once(server.stdout, 'data')));
    /** @param {string} path */
    const get = async (path) => (await fetch(new URL(path + address.search, address))).text();
    const script = /src="([^"]+\.js)"/.exec(await get('/'))?.[1];
    assert(script && (await get(script)).length > 10_000, 'The page has no script');
    assert.match(await get('/api/job'), /"done"/);
    assert.match(await get('/api/project'), /"keyframes":[1-9]/);
  } finally {
    server.kill();
  }
}

for (const way of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) {
  const [folder, startMs] = [join(scratch, way), performance.now()];
  mkdirSync(folder);
  await use(folder, await WAYS[way](folder));
  console.log(
    `Installed from ${way}, Leadline processes and serves (${((performance.now() - startMs) / 1000).toFixed(0)} s).`,
  );
}
