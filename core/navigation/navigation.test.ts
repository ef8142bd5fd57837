import { describe, expect, it } from 'vitest';
import { radians } from '../geometry/angles';
import { quaternionFromEuler } from '../geometry/rotation';
import { DEFAULT_SETTINGS } from '../settings/schema';
import { range } from '../support/numbers';
import { resolveAttitude } from './attitude';
import { deadReckon } from './dead-reckoning';
import { SeriesBuilder } from './series';
import { poseAt } from './track';

function series(valuesAt, count = 601) {
  const builder = new SeriesBuilder();
  for (const at of range(count)) if (valuesAt(at / 10, at)) builder.add(at / 10, ...valuesAt(at / 10, at));
  return builder.finish();
}

const attitudeOf = (log, settings = {}) =>
  resolveAttitude({ headingKind: 'drifting', ...log }, { ...DEFAULT_SETTINGS.navigation, ...settings });
const reckon = (log) => deadReckon({ velocityKind: 'measured', ...log }, attitudeOf(log), DEFAULT_SETTINGS.navigation);

describe('dead reckoning', () => {
  const yaw = series((time) => [time / 20]);
  // Forward at 1 m/s and to port at 0.2, turning at 0.05 rad/s for 3 rad.
  const END = {
    x: expect.closeTo(20 * Math.sin(3) + 4 * (Math.cos(3) - 1), 1),
    y: expect.closeTo(20 * (1 - Math.cos(3)) + 4 * Math.sin(3), 1),
  };

  it.each([
    ['clean readings', () => [1, 0.2, 0], 0],
    ['lost bottom lock', (time) => (time > 20 && time < 30 ? [-99.999, 99.999, 99.999] : [1, 0.2, 0]), 10],
    ['a silent DVL', (time) => (time > 10 && time < 50 ? undefined : [1, 0.2, 0]), 40],
    ['spikes', (_, at) => (at % 23 < 2 ? [3, -2, 0] : [1, 0.2, 0]), 0],
    ['missing values', (_, at) => (at % 3 === 1 ? [NaN, NaN, NaN] : [1, 0.2, 0]), 0],
  ])('follows an arc through %s', (_, velocityAt, guessedS) => {
    const { track, guessedVelocityS } = reckon({ yaw, velocity: series(velocityAt) });
    expect(poseAt(track, 60)).toMatchObject(END);
    expect(guessedVelocityS.at(-1)).toBeCloseTo(guessedS, 0);
  });

  it('ignores a heading that flips for one sample', () => {
    const flipping = series((time, at) => [time / 20 + (at === 300 ? Math.PI : 0)]);
    expect(poseAt(reckon({ yaw: flipping, velocity: series(() => [1, 0.2, 0]) }).track, 60)).toMatchObject(END);
  });

  it.each([
    ['a spike', (at) => (at === 300 ? 6e6 : 0), 60],
    ['a step', (at) => (at >= 300 ? -500 : 0), 59.9],
  ])('cuts %s out of a recorded position', (_, errorAt, endM) => {
    const { track, warnings } = reckon({ yaw, position: series((time, at) => [time + errorAt(at), 0]) });
    expect([track.x.at(-1), Math.min(...track.x), Math.max(...track.x)]).toEqual([
      expect.closeTo(endM, 6),
      0,
      expect.closeTo(endM, 6),
    ]);
    expect(warnings).toEqual([expect.stringContaining('1 jump')]);
  });

  it('warns of a heading that stops early', () => {
    const { warnings } = reckon({ yaw: series(() => [0], 301), velocity: series(() => [1, 0, 0]) });
    expect(warnings).toEqual([expect.stringContaining('heading is missing for 30 s')]);
  });

  it('invents no motion while the recorder is off', () => {
    const on = (values) => series((time) => (time <= 10 || time >= 50 ? values : undefined));
    expect(poseAt(reckon({ yaw: on([0]), velocity: on([1, 0, 0]) }).track, 60).x).toBeCloseTo(20, 6);
  });

  it('keeps only the horizontal part of a dive, and has depth below zero', () => {
    const { track } = reckon({
      yaw: series(() => [0]),
      tilt: series(() => [0, Math.PI / 3]),
      velocity: series(() => [1, 0, 0]),
      depth: series(() => [4]),
    });
    expect([track.x.at(-1), track.z.at(-1)]).toEqual([expect.closeTo(30, 6), -4]);
  });
});

describe('attitude', () => {
  const imu = (rollDeg) =>
    series((time) => quaternionFromEuler({ roll: radians(rollDeg + 3), pitch: radians(5), yaw: Math.sin(time / 5) }));

  it.each([0, 90, -90, 180])('finds an IMU rolled %i°, and reads it as north-east-down', (rollDeg) => {
    const { yaw, tilt, choices } = attitudeOf({ orientation: imu(rollDeg) });
    expect(yaw.columns[0][50]).toBeCloseTo(Math.PI / 2 - Math.sin(1), 9);
    expect(tilt.columns.map((column) => column[50])).toEqual([
      expect.closeTo(radians(3), 9),
      expect.closeTo(radians(-5), 9),
    ]);
    expect(choices[0].choice).toContain(rollDeg ? `Rolled ${rollDeg}°` : 'Level');
  });

  it('reads east-north-up when told to', () => {
    expect(attitudeOf({ orientation: imu(0) }, { imuAxes: 'enu' }).yaw.columns[0][50]).toBeCloseTo(Math.sin(1), 9);
  });

  it.each([[[0, 0, 1]], [[-Math.SQRT1_2, -Math.SQRT1_2, 0]]])(
    "takes turns from a gyro along %j, and the IMU's during its gap",
    (axis) => {
      const drifting = series((time) => [1 + Math.sin(time / 5) + time / 600]);
      const gyro = series((time) =>
        time > 30 && time < 36
          ? undefined
          : axis.map((part) => part * (Math.sin(time / 5) - Math.sin((time - 0.1) / 5))),
      );
      const { yaw, choices } = attitudeOf({ yaw: drifting, gyro });
      expect(yaw.columns[0].at(-1)).toBeCloseTo(1 + Math.sin(12) + 6 / 600, 3);
      expect(choices.at(-1).choice).toContain('the gyro');
    },
  );

  it("makes up the turn of a gyro's bad samples", () => {
    const gyro = series((_, at) =>
      at % 10 === 5 ? [NaN, NaN, NaN] : [-0.001 * Math.SQRT1_2, -0.001 * Math.SQRT1_2, 0],
    );
    expect(attitudeOf({ gyro }).yaw.columns[0].at(-1)).toBeCloseTo(0.6, 9);
  });

  it('leaves out a gyro that does not turn with the vehicle', () => {
    const { choices } = attitudeOf({
      yaw: series((time) => [Math.sin(time / 5)]),
      gyro: series((_, at) => [0.01 * Math.sin(at), 0, 0]),
    });
    expect(choices[0]).toMatchObject({ subject: 'Gyro', choice: expect.stringContaining('Not used') });
  });
});
