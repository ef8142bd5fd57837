import { openFrames } from '../../../core/formats/frame-reader';
import type { Recording, SonarStream } from '../../../core/formats/recording';
import { type Choice, resolveAttitude } from '../../../core/navigation/attitude';
import { type DeadReckoning, deadReckon } from '../../../core/navigation/dead-reckoning';
import type { Track } from '../../../core/navigation/track';
import type { Settings } from '../../../core/settings/schema';
import { responseToTurns, type TurnResponse } from '../../../core/slam/turn-test';
import { type ContactContext, extractContacts } from '../../../core/sonar/contacts';
import { InputError } from '../../../core/support/errors';
import { counted, utc } from '../../../core/support/wording';
import { importHost } from '../host/import-host';

/** How the recording is to be understood: its dead reckoning, and which sonar corrects it. */
export interface Setup {
  deadReckoning: DeadReckoning;
  /** Its place among the recording's sonars. */
  sonar: number;
  choices: Choice[];
  warnings: string[];
}

export type SetupSettings = Pick<Settings, 'navigation' | 'sonar' | 'detection'>;

/** A difference in the share of contacts that fit, beyond which the turn test is believed. */
const CLEAR_RESPONSE = 0.08;
const MAX_LISTED_STREAMS = 8;

export function contactContext(
  { maxRangeM, mounting }: SonarStream,
  track: Track,
  settings: SetupSettings,
): ContactContext {
  return { maxRangeM, mounting, track, detection: settings.detection, mirror: settings.sonar.mirror };
}

export async function setUp(recording: Recording, settings: SetupSettings): Promise<Setup> {
  const attitude = resolveAttitude(recording.navigation, settings.navigation);
  const deadReckoning = attitude && deadReckon(recording.navigation, attitude, settings.navigation);
  if (!attitude || !deadReckoning || recording.sonars.length === 0)
    throw lacking(recording, attitude !== undefined, deadReckoning !== undefined);

  const { track } = deadReckoning;
  const responses: TurnResponse[] = [];
  for (const sonar of recording.sonars) responses.push(await turnResponseOf(sonar, track, settings));
  const { sonar, basis } = chooseSonar(recording, responses, settings.sonar.stream);
  const { name, times } = recording.sonars[sonar];
  const [startS, endS] = [track.times[0], track.times[track.times.length - 1]];
  if (!times.some((time) => time >= startS && time <= endS)) {
    throw new InputError(
      `${recording.files[0]}: ${name} runs from ${utc(times[0])} to ${utc(times[times.length - 1])}, and the navigation ` +
        `from ${utc(startS)} to ${utc(endS)}. They must share a clock.`,
    );
  }

  const warnings = [...deadReckoning.warnings];
  if (responses[sonar].mirrored > Math.max(0, responses[sonar].asRecorded) + CLEAR_RESPONSE) {
    warnings.push(
      `The picture from ${name} turns the opposite way to the heading. Check the settings "Swap port and starboard" and "IMU axes".`,
    );
  }
  const velocity = deadReckoning.velocityKind === 'measured' ? 'Taken as measured' : 'Taken as only an estimate';
  const choices = [
    { subject: 'Horizontal sonar', choice: `${name}, ${basis}` },
    ...attitude.choices,
    { subject: 'Velocity', choice: velocity },
    ...(recording.navigation.depth
      ? []
      : [{ subject: 'Depth', choice: 'Not recorded, so the map lies at the surface' }]),
  ];
  return { deadReckoning, sonar, choices, warnings };
}

function lacking(
  { files, streams, sonars, skipped, format }: Recording,
  hasHeading: boolean,
  hasMotion: boolean,
): InputError {
  const listed = streams.slice(0, MAX_LISTED_STREAMS).map(({ name, type }) => `${name} (${type})`);
  if (streams.length > listed.length) listed.push(counted(streams.length - listed.length, 'other stream'));
  const needs = [
    sonars.length === 0 && 'sonar pings or scans',
    !hasHeading && 'a heading from an IMU, a gyro or a compass',
    !hasMotion &&
      (hasHeading || !streams.some(({ role }) => role === 'velocity' || role === 'navigation')) &&
      'valid velocity readings',
  ].filter(Boolean);
  const unread = format === 'mission folder' && skipped.length > 0 ? ` Skipped: ${skipped.join('; ')}.` : '';
  return new InputError(
    `${files[0]} holds ${listed.join(', ') || 'no messages'}. To correct a track, Leadline also needs ${needs.join('; ')}.${unread}`,
  );
}

function turnResponseOf(sonar: SonarStream, track: Track, settings: SetupSettings): Promise<TurnResponse> {
  const read = openFrames(sonar, importHost);
  const context = contactContext(sonar, track, settings);
  // An unreadable frame is reported when contacts are detected.
  return responseToTurns(sonar, track, (frame) =>
    read(frame).then(
      (data) => extractContacts(data, sonar.times[frame], context).outline,
      () => new Float32Array(),
    ),
  );
}

function chooseSonar(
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
  const gains = responses.map(({ asRecorded, mirrored }) => Math.max(asRecorded, mirrored));
  const [best, second] = gains.toSorted((a, b) => b - a);
  if (best - second > CLEAR_RESPONSE)
    return { sonar: gains.indexOf(best), basis: "whose picture follows the vehicle's turns" };
  const sonar = Math.max(
    0,
    sonars.findIndex(({ usuallyVertical }) => !usuallyVertical),
  );
  return { sonar, basis: 'by its model and order, since the turns do not tell the sonars apart' };
}
