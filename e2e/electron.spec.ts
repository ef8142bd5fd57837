import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { _electron, chromium } from '@playwright/test';
import { fixturePath } from '../core/testing/fixtures';
import { button, expect, test } from './fixtures';

const PACKED = [
  'linux-unpacked/leadline-desktop',
  'win-unpacked/Leadline.exe',
  'mac-arm64/Leadline.app/Contents/MacOS/Leadline',
]
  .map((path) => `release/${path}`)
  .find(existsSync);

function need(isThere, reason) {
  if (process.env.LEADLINE_NEEDS_ELECTRON) return;
  test.skip(!isThere, reason);
  test.skip(
    process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY,
    'There is no display.',
  );
}

test('the Electron window opens the sample, with no Node in its page', async ({ scratch }) => {
  need(existsSync('node_modules/electron/path.txt'), "Electron's binary is not here; npm start fetches it.");
  const app = await _electron.launch({
    args: ['.', `--user-data-dir=${scratch('data')}`],
    env: { ...process.env, LEADLINE_HOME: scratch('home') },
    chromiumSandbox: true,
  });
  const page = await app.firstWindow();
  await page.getByRole('button', { name: /Piled marina/ }).click();
  await expect(page.getByRole('heading', { name: 'Corrected by SLAM' })).toBeVisible();
  expect(
    await page.evaluate(() => [location.protocol, typeof window.require, typeof window.desktop.chooseToOpen]),
  ).toEqual(['app:', 'undefined', 'function']);
  await app.close();
});

test('the packed app opens a compressed recording, and makes 3D maps and a report', async ({ scratch }) => {
  need(PACKED, 'The app is not packed; npx electron-builder does that.');
  // Its fuses refuse the inspector that Playwright launches Electron with.
  const app = spawn(
    PACKED,
    [fixturePath('zstd.mcap'), '--remote-debugging-port=0', `--user-data-dir=${scratch('data')}`],
    { env: { ...process.env, LEADLINE_HOME: scratch('home') } },
  );
  try {
    let address;
    for await (const line of createInterface(app.stderr)) if ((address = /ws:\S+/.exec(line)?.[0])) break;
    const [context] = (await chromium.connectOverCDP(address)).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await expect(page.getByRole('row', { name: /\/projected/ })).toBeVisible();
    await button(page, 'Close project').click();
    await button(page, /Piled marina/).click();
    await button(page, 'Report').click();
    await expect(page.frameLocator('iframe').getByRole('heading', { name: '3D maps' })).toBeVisible();
  } finally {
    app.kill();
  }
});
