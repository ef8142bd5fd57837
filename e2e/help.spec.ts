import { rmSync } from 'node:fs';
import { expectAccessible } from './accessibility';
import { button, closeProject, expect, test } from './fixtures';

test('a new user is shown round once, and reaches every workspace and the help by keyboard', async ({
  page,
  start,
  scratch,
  leadline,
  writeDive,
}) => {
  writeDive();
  leadline.json('process', 'dive.bag', '--out', 'p');
  rmSync(scratch('home/preferences.json'));
  await page.goto(await start('serve', 'p'));
  const tour = page.getByRole('dialog', { name: 'Tour' });
  for (const step of [1, 2, 3, 4, 5]) {
    await expect(tour).toContainText(`${step} of 5`);
    await page.keyboard.press('Enter');
  }
  await expect(tour).toBeHidden();

  await button(page, 'Light theme').click();
  for (const [at, name] of [
    'Recording',
    'Map',
    'Loops',
    'Compare',
    'Overhead',
    'Side-scan',
    'Fleet',
    'Review',
    'Report',
  ].entries()) {
    await page.keyboard.press(`Alt+${at + 1}`);
    await expect(button(page.getByRole('navigation'), name)).toHaveAttribute('aria-pressed', 'true');
    await expect(page.getByRole('main')).toBeVisible();
    await expectAccessible(page);
  }
  await expect(page.getByLabel('Summary')).toBeVisible();
  await expect(page.getByLabel('Close-range inspection')).toBeHidden();

  await page.keyboard.press('ControlOrMeta+e');
  await expect(page.getByRole('radio', { name: 'Report' })).toBeChecked();
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await page.keyboard.press('Alt+3');
  // The list is one stop for Tab, and the focus follows the arrows past the rows that were drawn.
  const list = page.getByRole('group', { name: 'Constraints' });
  await expect(list).toHaveAttribute('aria-busy', 'false');
  await button(page, 'Shift m').focus();
  await page.keyboard.press('Tab');
  for (let step = 0; step < 20; step++) await page.keyboard.press('ArrowDown');
  await expect(list.getByRole('button', { pressed: true })).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(list.locator(':focus')).toHaveCount(0);
  await button(page, 'Shift m').focus();
  await page.keyboard.press('?');
  const help = page.getByRole('dialog', { name: 'Help' });
  await expect(help).toContainText('Add a loopN');
  await expect(help).not.toContainText('Magic wand');
  await button(help, 'Terms').click();
  await expect(help).toContainText('an earlier visit to the same place');
  await expectAccessible(page);
  await button(help, 'Take the tour').click();
  await expect(tour).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(tour).toBeHidden();

  // Another port has none of this page's storage.
  await closeProject(page, scratch('p'));
  await expect(button(page, 'Open a recording…')).toBeVisible();
  await page.goto(await start('serve', 'p'));
  await expect(page.getByText(/^Ping 1 of/)).toBeVisible();
  await expect(button(page, 'Dark theme')).toBeVisible();
  await expect(tour).toBeHidden();
});
