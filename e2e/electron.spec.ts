import { existsSync } from 'node:fs';
import { _electron } from '@playwright/test';
import { expect, test } from './fixtures';

test('the Electron window opens the sample, with no Node in its page', async ({ scratch }) => {
  const maySkip = !process.env.LEADLINE_NEEDS_ELECTRON;
  test.skip(
    maySkip && !existsSync('node_modules/electron/path.txt'),
    "Electron's binary is not here; npm start fetches it.",
  );
  test.skip(
    maySkip && process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY,
    'There is no display.',
  );
  const app = await _electron.launch({ args: ['.'], env: { ...process.env, LEADLINE_HOME: scratch('home') } });
  const page = await app.firstWindow();
  await page.getByRole('button', { name: /Piled marina/ }).click();
  await expect(page.getByRole('heading', { name: 'Corrected by SLAM' })).toBeVisible();
  expect(
    await page.evaluate(() => [location.protocol, typeof window.require, typeof window.desktop.chooseToOpen]),
  ).toEqual(['app:', 'undefined', 'function']);
  await app.close();
});
