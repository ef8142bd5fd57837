import type { Recording } from '../../../core/formats/recording';
import type { TurnResponse } from '../../../core/slam/turn-test';
import { InputError } from '../../../core/support/errors';

/** A difference in the share of contacts that fit, beyond which the turn test is believed. */
const CLEAR = 0.08;

function bestOf({ asRecorded, mirrored, reversed }: TurnResponse): number {
  return Math.max(asRecorded, mirrored, reversed);
}

export function chooseSonar(
  { sonars, files }: Recording,
  responses: readonly TurnResponse[],
  wanted: string,
): { sonar: number; basis: string } {
  if (wanted !== 'auto') {
    const sonar = sonars.findIndex(({ name }) => name === wanted);
    if (sonar >= 0) return { sonar, basis: 'as set' };
    throw new InputError(
      `${files[0]} has no sonar called ${wanted}. It has ${sonars.map(({ name }) => name).join(', ')}.`,
    );
  }
  if (sonars.length === 1) return { sonar: 0, basis: 'the only one' };
  const gains = responses.map(bestOf);
  const [best, second] = gains.toSorted((a, b) => b - a);
  if (best - second > CLEAR) return { sonar: gains.indexOf(best), basis: "whose picture follows the vehicle's turns" };
  const sonar = Math.max(
    0,
    sonars.findIndex(({ usuallyVertical, sideScan }) => !usuallyVertical && !sideScan),
  );
  return { sonar, basis: 'by its model and order, since the turns do not tell the sonars apart' };
}

/** Another imaging sonar that may be on its side, and whose picture does not follow turns as a second level one's would. */
export function chooseVertical(
  { sonars }: Recording,
  responses: readonly TurnResponse[],
  horizontal: number,
): number | undefined {
  if (sonars[horizontal].parts[0].kind === 'scan-table') return undefined;
  const level = Math.max(CLEAR, bestOf(responses[horizontal]) / 2);
  const found = sonars.findIndex(
    ({ verticalUpM }, at) => at !== horizontal && verticalUpM !== undefined && bestOf(responses[at]) < level,
  );
  return found < 0 ? undefined : found;
}

/** Only a vehicle that moves sideways tells a reversed heading from a mirrored sonar. */
export function headingIsReversed({ asRecorded, mirrored, reversed }: TurnResponse): boolean {
  return reversed > Math.max(0, asRecorded, mirrored) + CLEAR;
}

export function turnWarnings(name: string, response: TurnResponse): string[] {
  if (bestOf(response) > Math.max(0, response.asRecorded) + CLEAR) {
    return [
      `The picture from ${name} turns the opposite way to the heading. Check the settings "Swap port and starboard" and "IMU axes".`,
    ];
  }
  return bestOf(response) < -CLEAR
    ? [
        `The picture from ${name} does not swing when the vehicle turns. If it is not a horizontal sonar, it will spoil the track.`,
      ]
    : [];
}
