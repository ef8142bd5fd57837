import { expect, test } from 'vitest';
import { clockName, duration, utcMoment } from './wording';

test('a clock that counts from zero is not given a date in 1970', () => {
  const recordedS = Date.UTC(1998, 6, 30, 15, 15, 48) / 1000;
  expect([utcMoment(recordedS), clockName(recordedS)]).toEqual(['1998-07-30 15:15:48 UTC', 'UTC']);
  expect([utcMoment(3725), clockName(3725)]).toEqual(['01:02:05, no date', 'own clock']);
});

test('a duration under a second keeps its tenths', () => {
  expect([0, 0.2, 0.96, 59.6, 3725].map(duration)).toEqual(['0 s', '0.2 s', '1 s', '1 min', '1 h 2 min']);
});
