import { expect, it } from 'vitest';
import { settingsTables } from './manual';
import { checkOverrides, resolveSettings, withoutDefaults } from './overrides';
import { DEFAULT_SETTINGS } from './schema';

const INTRODUCTION = `# Settings

<!-- Made from core/settings/schema.ts. After a change there, run: npx vitest run core/settings -u -->

Change a setting in the app's Settings panel, with \`--set KEY=VALUE\`, or with \`--settings FILE\`, a JSON object of keys
(\`{"loops.rounds": 2}\`) or of groups (\`{"loops": {"rounds": 2}}\`). A project stores only those that differ from the
defaults, and a change runs only the stages that depend on it.

`;

it('the manual lists every setting as the schema has it', async () => {
  await expect(INTRODUCTION + settingsTables()).toMatchFileSnapshot('../../docs/settings.md');
});

it('takes typed text, groups and its own resolved form', () => {
  const overrides = checkOverrides({
    'loops.enabled': 'False',
    'detection.variant': 'GOCA',
    keyframes: { distanceM: '2.5' },
    navigation: { imuRoll: -90 },
  });
  expect(overrides).toEqual({
    'loops.enabled': false,
    'detection.variant': 'goca',
    'keyframes.distanceM': 2.5,
    'navigation.imuRoll': '-90',
  });
  expect(withoutDefaults(checkOverrides(resolveSettings(overrides)))).toEqual(overrides);
  expect(resolveSettings({})).toEqual(DEFAULT_SETTINGS);
});

it.each([
  [{ 'loops.round': 2 }, /no setting called loops.round\b/],
  [{ 'loops.rounds': '2.5' }, /loops.rounds cannot be "2.5"; it takes a whole number from 1 to 10/],
  [{ 'loops.minOverlap': '' }, /loops.minOverlap cannot be ""/],
])('refuses %j', (given, message) => {
  expect(() => checkOverrides(given)).toThrow(message);
});
