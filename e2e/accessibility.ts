import axe from 'axe-core';
import { expect } from '@playwright/test';

/** Runs axe on what is on show. The report's frame runs no scripts, so it is left out. */
export async function expectAccessible(page) {
  await page.evaluate(`if (!window.axe) { ${axe.source} }`);
  const { violations } = await page.evaluate('axe.run({ iframes: false, resultTypes: ["violations"] })');
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
