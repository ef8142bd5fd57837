import { readFileSync } from 'node:fs';
import { scoreFalseLoops } from '../bench/false-loops';
import { expect, needRealData, realData, test } from './fixtures';

test.beforeEach(needRealData);

for (const [mission, recording, targetM, deadReckoningM] of [
  ['aracati', '', 1.2, 11.4],
  ['intel-lab', '', 0.3, 24],
  ['twin-sonar', 'mission.bag', 0.15, 1.2],
]) {
  test(`${mission} is within ${targetM} m with the defaults`, ({ leadline, prepared }) => {
    prepared('p', 'process', realData('missions', mission, recording));
    const { trajectory, deadReckoning } = leadline.json(
      'evaluate',
      'p',
      '--reference',
      realData('missions', mission, 'reference.tum'),
    );
    expect(deadReckoning.planar.rmsM).toBeCloseTo(deadReckoningM, 1);
    expect(trajectory.planar.rmsM).toBeLessThanOrEqual(targetM);
  });
}

test('the number of workers changes nothing', ({ leadline, scratch }) => {
  const outputs = ['1', '3'].map((workers) => {
    leadline.json('process', realData('missions/twin-sonar/mission.bag'), '--out', workers, '--workers', workers);
    return [
      ['graph', 'g2o'],
      ['planar', 'xyz'],
      ['hybrid', 'xyz'],
    ].map(([what, extension]) => {
      leadline('export', workers, '--what', what, '--to', `${workers}.${extension}`);
      return readFileSync(scratch(`${workers}.${extension}`), 'utf8');
    });
  });
  expect(outputs[1]).toEqual(outputs[0]);
});

test('--robust rejects the wrong closures of Bicocca', async ({ leadline, scratch }) => {
  const folder = realData('pose-graphs/false-loops');
  leadline.json('optimize', `${folder}/B25b_0.000.g2o`, '--to', 'out.g2o', '--robust');
  const { wrong, wrongRejected, rmsM } = await scoreFalseLoops(folder, scratch('out.g2o'));
  expect(wrong).toBe(192);
  expect(wrongRejected / wrong).toBeGreaterThanOrEqual(0.95);
  expect(rmsM).toBeLessThanOrEqual(2);
});
