import { openFrames } from '../../../core/formats/frame-reader';
import type { GeoPosition, Recording, SonarStream } from '../../../core/formats/recording';
import type { Crs } from '../../../core/geometry/georeference';
import { liftOf } from '../../../core/lidar/reckoning';
import { type Choice, resolveAttitude } from '../../../core/navigation/attitude';
import { type DeadReckoning, deadReckon } from '../../../core/navigation/dead-reckoning';
import type { ImuConvention } from '../../../core/navigation/imu';
import type { Track } from '../../../core/navigation/track';
import { DEFAULT_SETTINGS, type Settings } from '../../../core/settings/schema';
import { responseToTurns, type TurnResponse } from '../../../core/slam/turn-test';
import { type ContactContext, extractContacts } from '../../../core/sonar/contacts';
import { InputError } from '../../../core/support/errors';
import { counted, utc } from '../../../core/support/wording';
import { importHost } from '../host/import-host';
import { chooseSonar, chooseVertical, headingIsReversed, turnWarnings } from './sonar-choice';

/** How the recording is to be understood: its dead reckoning, and which sonar corrects it. */
export interface Setup {
  deadReckoning: DeadReckoning;
  /** Its place among the recording's sonars. */
  sonar: number;
  vertical?: number;
  /** Only where the navigation itself says where on the globe the track begins, and in which grid it was given. */
  start?: GeoPosition;
  grid?: Crs;
  choices: Choice[];
  warnings: string[];
}

export type SetupSettings = Pick<Settings, 'navigation' | 'sonar' | 'detection'> & Partial<Pick<Settings, 'lidar'>>;

/** So that a LiDAR or a side-scan is never taken for the sonar. */
const NO_RESPONSE = { asRecorded: -Infinity, mirrored: -Infinity, reversed: -Infinity };
const NOTABLE_UNPLACED_SHARE = 0.05;
const MAX_LISTED_STREAMS = 8;

export function contactContext(
  { maxRangeM, mounting, lidar }: SonarStream,
  track: Track,
  settings: SetupSettings,
): ContactContext {
  const { lidar: wanted = DEFAULT_SETTINGS.lidar } = settings;
  const waterline = lidar && { liftM: liftOf({ lidar }, wanted), sliceM: wanted.sliceM };
  return { maxRangeM, mounting, track, detection: settings.detection, mirror: settings.sonar.mirror, waterline };
}

export async function setUp(
  recording: Recording,
  settings: SetupSettings,
  imuAxes: ImuConvention = 'ned',
): Promise<Setup> {
  const attitude = resolveAttitude(recording.navigation, settings.navigation, imuAxes);
  const deadReckoning = attitude && deadReckon(recording.navigation, attitude, settings.navigation);
  if (!attitude || !deadReckoning || recording.sonars.length === 0) {
    throw lacking(recording, attitude !== undefined, deadReckoning !== undefined);
  }
  const { track } = deadReckoning;
  const motion = recording.navigation.velocity ?? track;
  requireSharedClock(recording, 'the heading', attitude.yaw.times, motion.times);

  const responses: TurnResponse[] = [];
  for (const sonar of recording.sonars)
    responses.push((sonar.lidar ?? sonar.sideScan) ? NO_RESPONSE : await turnResponseOf(sonar, track, settings));
  const { sonar, basis } = chooseSonar(recording, responses, settings.sonar.stream);
  const mayGuessAxes = imuAxes === 'ned' && settings.navigation.imuAxes === 'auto' && recording.navigation.orientation;
  if (mayGuessAxes && headingIsReversed(responses[sonar])) return setUp(recording, settings, 'enu');

  const { name, times } = recording.sonars[sonar];
  const unplaced = times.length - requireSharedClock(recording, name, times, track.times);
  const warnings = [...deadReckoning.warnings, ...turnWarnings(name, responses[sonar])];
  if (unplaced > NOTABLE_UNPLACED_SHARE * times.length) {
    warnings.push(
      `${unplaced} of the ${counted(times.length, 'frame')} of ${name} lie before or after the navigation, and are not used.`,
    );
  }
  const velocity = deadReckoning.velocityKind === 'measured' ? 'Taken as measured' : 'Taken as only an estimate';
  const vertical = chooseVertical(recording, responses, sonar);
  const choices = [
    { subject: 'Horizontal sonar', choice: `${name}, ${basis}` },
    ...attitude.choices,
    ...(vertical === undefined ? [] : [{ subject: 'Vertical sonar', choice: recording.sonars[vertical].name }]),
    { subject: 'Velocity', choice: velocity },
    ...(recording.navigation.depth
      ? []
      : [{ subject: 'Depth', choice: 'Not recorded, so the map lies at the surface' }]),
  ];
  return { deadReckoning, sonar, vertical, choices, warnings };
}

/** How many of a stream's times lie within the navigation's. There must be some. */
export function requireSharedClock(
  { files }: Recording,
  name: string,
  times: Float64Array,
  navigation: Float64Array,
): number {
  const inside = times.filter((time) => time >= navigation[0] && time <= navigation[navigation.length - 1]).length;
  if (inside > 0) return inside;
  const spanOf = (values: Float64Array): string => `from ${utc(values[0])} to ${utc(values[values.length - 1])}`;
  throw new InputError(
    `${files[0]}: ${name} runs ${spanOf(times)}, and the navigation ${spanOf(navigation)}. They must share a clock.`,
  );
}

export function lacking(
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
