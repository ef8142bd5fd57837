import { createPinia, setActivePinia } from 'pinia';
import { expect, test, vi } from 'vitest';
import { useProject } from './project';

/** Each request for the project is answered when the test says so, or at once when none is to be held. */
const engine = vi.hoisted(() => ({ holds: [] }));

vi.mock('../api/client', () => ({
  api: {
    project: {
      async $get() {
        await engine.holds.shift();
        return Response.json({ project: { folder: 'fleet', vehicles: [{ name: 'a' }, { name: 'b' }, { name: 'c' }] } });
      },
    },
  },
}));

test.each([
  ['an earlier choice', 1],
  ['a refresh of the vehicle before', undefined],
])('the vehicle chosen last stays on show when %s is answered later', async (_, earlier) => {
  setActivePinia(createPinia());
  const project = useProject();
  let answer;
  engine.holds.push(new Promise((resolve) => (answer = resolve)));
  const slow = project.refresh(earlier);
  await project.refresh(2);
  answer();
  await slow;
  expect(project.vehicle.name).toBe('c');
});
