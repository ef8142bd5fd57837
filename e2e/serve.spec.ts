import { get } from 'node:http';
import { expect, test } from './fixtures';

test('serve answers only its own page, with the token', async ({ start }) => {
  const { port, searchParams } = new URL(await start('serve'));
  const statusOf = (path, headers) =>
    new Promise((resolve) =>
      get({ host: '127.0.0.1', port, path, headers }, (response) => resolve(response.resume().statusCode)),
    );
  const authorization = `Bearer ${searchParams.get('token')}`;
  expect(await statusOf('/api/app', { authorization })).toBe(200);
  expect(await statusOf('/api/app', {})).toBe(401);
  expect(await statusOf('/?token=wrong', {})).toBe(401);
  expect(await statusOf('/api/app', { authorization, host: `other.test:${port}` })).toBe(403);
  expect(await statusOf('/api/app', { authorization, origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await statusOf('/assets/..%2f..%2fcli.js', { authorization })).toBe(404);
  expect(await statusOf('/api/project/vehicles/x/map', { authorization })).toBe(422);
});

test('without a display, the app falls back to the browser', async ({ start, page }) => {
  test.skip(process.platform !== 'linux', 'Only Linux can be without a display.');
  await page.goto(await start());
  await expect(page.getByRole('heading', { name: 'Leadline' })).toBeVisible();
});
