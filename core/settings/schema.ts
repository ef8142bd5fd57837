import { z } from 'zod';
import { CFAR_VARIANTS } from '../kernels/cfar';

/** How a setting is put to the operator. The form, the flags and the manual's table all come from this file. */
export interface SettingLabel {
  title: string;
  description: string;
  unit?: string;
  /** Its value is the path of a file. */
  file?: boolean;
  /** Plain names for the values of a choice. */
  options?: Record<string, string>;
}

export const settingLabels = z.registry<SettingLabel>();

function labelled<T extends z.ZodType>(schema: T, label: SettingLabel): T {
  settingLabels.add(schema, label);
  return schema;
}

const automaticOr = (
  min: number,
  max: number,
): z.ZodDefault<z.ZodUnion<readonly [z.ZodNumber, z.ZodLiteral<'auto'>]>> =>
  z.union([z.number().min(min).max(max), z.literal('auto')]).default('auto');

const navigation = z.strictObject({
  velocity: labelled(z.enum(['auto', 'measured', 'estimated']).default('auto'), {
    title: 'Velocity',
    description:
      'A measured velocity, from a DVL or wheels, is trusted far more than one estimated from the thrusters.',
    options: { auto: 'As recorded', measured: 'Measured', estimated: 'Estimated' },
  }),
  heading: labelled(z.enum(['auto', 'absolute', 'drifting']).default('auto'), {
    title: 'Heading',
    description: 'A compass has local errors but does not drift; a gyro is smooth but does.',
    options: { auto: 'As recorded', absolute: 'Compass', drifting: 'Drifting' },
  }),
  imuRoll: labelled(z.enum(['auto', '0', '90', '180', '-90']).default('auto'), {
    title: 'IMU mounting',
    description: "How far the IMU is rolled about the vehicle's forward axis.",
    options: { auto: 'From the data', '0': 'Level', '90': 'Rolled 90°', '180': 'Upside down', '-90': 'Rolled −90°' },
  }),
  imuAxes: labelled(z.enum(['auto', 'ned', 'enu']).default('auto'), {
    title: 'IMU axes',
    description:
      'The frame in which the IMU gives its orientation. Automatic is north-east-down unless the sonar shows otherwise.',
    options: { auto: 'Automatic', ned: 'North-east-down', enu: 'East-north-up' },
  }),
  useGyro: labelled(z.boolean().default(true), {
    title: 'Use the gyro',
    description: "Take turns from a separate gyro, where there is one, in place of the IMU's.",
  }),
  filter: labelled(z.enum(['none', 'kalman']).default('none'), {
    title: 'Filter',
    description:
      'Without one, the velocity is summed along the heading as recorded. The Kalman filter gives what a vehicle would know on board.',
    options: { none: 'None', kalman: 'Kalman filter' },
  }),
  maxSpeedMps: labelled(z.number().min(0.1).max(50).default(8), {
    title: 'Top speed',
    description: 'Faster readings are taken as a loss of bottom lock.',
    unit: 'm/s',
  }),
});

const sonar = z.strictObject({
  stream: labelled(z.string().default('auto'), {
    title: 'Horizontal sonar',
    description: "The stream that corrects the track. Automatic picks the one whose view follows the vehicle's turns.",
  }),
  mirror: labelled(z.boolean().default(false), {
    title: 'Swap port and starboard',
    description: 'For a sonar that is mounted upside down.',
  }),
});

const detection = z.strictObject({
  variant: labelled(z.enum(CFAR_VARIANTS).default('soca'), {
    title: 'Noise estimate',
    description: 'Which of the two windows, nearer and farther along the beam, gives the noise level.',
    options: { soca: 'Quieter side (SOCA)', goca: 'Louder side (GOCA)', ca: 'Both sides (CA)' },
  }),
  falseAlarmRate: labelled(z.number().min(0.0001).max(0.4).default(0.1), {
    title: 'False-alarm rate',
    description: 'Higher finds weaker echoes, and more clutter.',
  }),
  minIntensity: labelled(z.number().int().min(0).max(254).default(65), {
    title: 'Weakest echo',
    description: 'A contact must be brighter than this, on the scale of 0 to 255.',
  }),
  trainingCells: labelled(z.number().int().min(2).max(128).default(20), {
    title: 'Noise window',
    description: 'The length of each window from which the noise is estimated.',
    unit: 'rows',
  }),
  guardCells: labelled(z.number().int().min(0).max(128).default(5), {
    title: 'Guard window',
    description: 'The gap that keeps an echo out of its own noise estimate.',
    unit: 'rows',
  }),
  minNeighbours: labelled(z.number().int().min(0).max(24).default(6), {
    title: 'Speckle filter',
    description: 'A contact needs this many others among the 24 cells around it.',
    unit: 'cells',
  }),
});

const keyframes = z.strictObject({
  distanceM: labelled(automaticOr(0.05, 100), {
    title: 'Distance',
    description: 'Travel that starts a new keyframe. Automatic is five times the matching detail.',
    unit: 'm',
  }),
  turnDeg: labelled(z.number().min(1).max(180).default(20), {
    title: 'Turn',
    description: 'A turn that starts a new keyframe.',
    unit: '°',
  }),
});

const matching = z.strictObject({
  enabled: labelled(z.boolean().default(true), {
    title: 'Match successive scans',
    description: 'Align each keyframe with the map of those just before it.',
  }),
  resolutionM: labelled(automaticOr(0.02, 5), {
    title: 'Detail',
    description: 'The size of the smallest feature that is matched. Automatic follows the range of the contacts.',
    unit: 'm',
  }),
  localMapKeyframes: labelled(z.number().int().min(1).max(50).default(8), {
    title: 'Local map',
    description: 'How many keyframes make the map that a scan is matched against.',
    unit: 'keyframes',
  }),
  minOverlap: labelled(z.number().min(0).max(1).default(0.3), {
    title: 'Least overlap',
    description: "The share of a scan's contacts that must land on the local map.",
  }),
  calibrate: labelled(z.boolean().default(true), {
    title: 'Calibrate navigation',
    description: 'Estimate the speed scale, heading drift and other steady errors along with the track.',
  }),
});

const loops = z.strictObject({
  enabled: labelled(z.boolean().default(true), {
    title: 'Close loops',
    description: 'Recognise places that were seen earlier.',
  }),
  minOverlap: labelled(z.number().min(0).max(1).default(0.4), {
    title: 'Least overlap',
    description: "The share of a scan's contacts that must land on the earlier map.",
  }),
  maxAmbiguity: labelled(z.number().min(0).max(1).default(0.7), {
    title: 'Most ambiguity',
    description: 'How well a second, different alignment may fit: 0 is not at all, and 1 as well as the best.',
  }),
  rounds: labelled(z.number().int().min(1).max(10).default(3), {
    title: 'Search rounds',
    description: 'Each round searches again from the track that the one before gave.',
  }),
});

const overhead = z.strictObject({
  method: labelled(z.enum(['network', 'direct', 'off']).default('network'), {
    title: 'Registration',
    description:
      'The network first redraws what the sonar sees as it would look from above. Direct lays the contacts themselves on the outlines.',
    options: { network: 'Through the network', direct: 'Direct', off: 'Off' },
  }),
  minOverlap: labelled(automaticOr(0, 1), {
    title: 'Least overlap',
    description:
      "The share of an outline that must land on the mask's. Automatic is 0.65 through the network and 0.5 direct.",
  }),
});

const fixes = z.strictObject({
  enabled: labelled(z.boolean().default(true), {
    title: 'Use position fixes',
    description: 'Tie the track to GPS or USBL fixes, where there are any.',
  }),
});

const fusion = z.strictObject({
  enabled: labelled(z.boolean().default(true), {
    title: 'Build 3D maps',
    description: 'Where the vehicle has a second sonar on its side.',
  }),
  method: labelled(z.enum(['range', 'clusters', 'sampled']).default('range'), {
    title: 'Matching',
    description: 'How echoes in one image are paired with those in the other.',
    options: { range: 'At each range', clusters: 'By cluster, all pairs', sampled: 'By cluster, sampled' },
  }),
  apertureDeg: labelled(z.number().min(2).max(60).default(20), {
    title: 'Aperture',
    description:
      "Each sonar's width across its fan, which is where the two overlap. An Oculus has 20° at its low frequency and 12° at its high.",
    unit: '°',
  }),
  verticalUpM: labelled(automaticOr(-5, 5), {
    title: 'Vertical head height',
    description: "Above the horizontal head. Automatic is the mission's figure, or 0.1 m for a bag.",
    unit: 'm',
  }),
  flipVertical: labelled(z.boolean().default(false), {
    title: 'Swap up and down',
    description: 'For a vertical sonar that lies on its other side.',
  }),
  minIntensity: labelled(z.number().int().min(0).max(254).default(50), {
    title: 'Weakest shared echo',
    description: 'It can be lower than for contacts, since both sonars must agree.',
  }),
  falseAlarmRate: labelled(z.number().min(0.0001).max(0.4).default(0.3), {
    title: 'Shared false-alarm rate',
    description: 'It can be higher than for contacts, for the same reason.',
  }),
  minPeakShare: labelled(z.number().min(0).max(1).default(0.8), {
    title: 'Sharpening',
    description:
      'A pixel dimmer than this share of the echo beside it is blur. Higher gives thinner surfaces and fewer points.',
  }),
  minConfidence: labelled(z.number().min(0).max(1).default(0.005), {
    title: 'Least match confidence',
    description: "How far an echo's best partner must beat its second best, as a share of the usual cost.",
  }),
});

const inference = z.strictObject({
  model: labelled(z.string().default('auto'), {
    title: 'Classifier',
    description: 'The path of an ONNX model to use in place of the built-in one.',
    file: true,
  }),
  minClassConfidence: labelled(z.number().min(0).max(1).default(0.6), {
    title: 'Least class confidence',
    description: 'An object whose class is less sure than this is unknown, and gets no inferred heights.',
  }),
  minHeightConfidence: labelled(z.number().min(0).max(1).default(0.4), {
    title: 'Least height confidence',
    description: 'The probability that a predicted height must have, to within 0.15 m.',
  }),
});

const lidar = z.strictObject({
  heightM: labelled(automaticOr(-5, 100), {
    title: 'Height',
    description:
      "Above the depth sensor, or above the water if there is none. Automatic is the mission's figure, or 1.5 m.",
    unit: 'm',
  }),
  sliceM: labelled(z.number().min(0.3).max(20).default(1), {
    title: 'Waterline slice',
    description: 'What stands below this height is matched with sonar. It should lie under the decks of the piers.',
    unit: 'm',
  }),
});

const fleet = z.strictObject({
  enabled: labelled(z.boolean().default(true), {
    title: 'Merge vehicles',
    description: 'Look for places that several vehicles saw, and solve those vehicles in one graph.',
  }),
});

const replay = z.strictObject({
  scheme: labelled(z.enum(['auto', 'distributed', 'central']).default('auto'), {
    title: 'Scheme',
    description:
      'In DRACo every vehicle keeps a graph. In the central scheme only the surface vessel does; automatic picks it if there is a LiDAR.',
    options: { auto: 'Automatic', distributed: 'DRACo', central: 'Central' },
  }),
  case: labelled(z.number().int().min(1).max(5).default(4), {
    title: 'Ablation case',
    description: 'Case 4 is the whole method in both schemes; the others leave parts out. The central scheme has four.',
  }),
  modemBps: labelled(z.number().min(10).max(1e7).default(9600), {
    title: 'Modem rate',
    description: 'All the vehicles share it, and messages wait their turn.',
    unit: 'bit/s',
  }),
  delayS: labelled(z.number().min(0).max(600).default(1), {
    title: 'Delay',
    description: 'From the end of a transmission to its arrival.',
    unit: 's',
  }),
  loss: labelled(z.number().min(0).max(0.9).default(0), {
    title: 'Loss',
    description: 'The share of the messages that each listener misses.',
  }),
});

const inspection = z.strictObject({
  method: labelled(z.enum(['auto', 'scans', 'features']).default('auto'), {
    title: 'Method',
    description:
      'Features are suggested for an imaging sonar of at most 10 m and 45°, whose view is too small to match as a scan.',
    options: { auto: 'As suggested', scans: 'Scan matching', features: 'Features in 3D' },
  }),
  formulation: labelled(z.enum(['semi-parametric', 'non-parametric', 'plain']).default('semi-parametric'), {
    title: 'Landmarks of unknown height',
    description:
      'Solve for their bearing and range, take their first sighting as exact, or solve for their height regardless.',
    options: { 'semi-parametric': 'Semi-parametric', 'non-parametric': 'Non-parametric', plain: 'Plain ASFM' },
  }),
  mostDegeneracy: labelled(z.number().min(1).max(1000).default(20), {
    title: 'Strictness of the height test',
    description:
      'A landmark is well constrained once its sightings fix its height no more than so many times less firmly than the rest. Lower is stricter.',
  }),
  threshold: labelled(z.number().min(0.00001).max(0.1).default(0.001), {
    title: 'Feature strength',
    description: 'The least response of a feature. Lower finds fainter points, and more speckle.',
  }),
  nearestM: labelled(z.number().min(0).max(1000).default(0), {
    title: 'Nearest feature',
    description: 'Nearer ones, such as parts of the vehicle, are ignored.',
    unit: 'm',
  }),
  farthestM: labelled(automaticOr(0.1, 1000), {
    title: 'Farthest feature',
    description: "Farther ones, such as a tank's wall, are ignored. Automatic is the sonar's range.",
    unit: 'm',
  }),
  apertureDeg: labelled(automaticOr(1, 90), {
    title: 'Height of the beam',
    description: 'Automatic is what the recording says, or else 28°.',
    unit: '°',
  }),
  pitchDeg: labelled(automaticOr(-90, 90), {
    title: "Sonar's pitch",
    description: 'How far it points above the vehicle; negative is down. Automatic is what the recording says.',
    unit: '°',
  }),
});

const sidescan = z.strictObject({
  resolutionM: labelled(automaticOr(0.02, 10), {
    title: 'Resolution',
    description: 'The size of a cell of the mosaic. Automatic is 0.1 m for a range of 30 m, and grows with the range.',
    unit: 'm',
  }),
  method: labelled(z.enum(['probabilistic', 'nearest']).default('probabilistic'), {
    title: 'Mosaic method',
    description: 'Weigh each ping by the probability that its beam saw a cell, or average the four nearest samples.',
    options: { probabilistic: 'Probabilistic', nearest: 'Nearest samples' },
  }),
  blend: labelled(z.enum(['clearest', 'mean', 'latest', 'brightest']).default('clearest'), {
    title: 'Where lines overlap',
    description:
      'The clearest is the line that had the cell at the best range. A mean hides seams, and washes out shadows.',
    options: { clearest: 'Clearest', mean: 'Weighted mean', latest: 'Latest on top', brightest: 'Brightest' },
  }),
  turns: labelled(z.boolean().default(true), {
    title: 'Include turns',
    description: 'Draw the pings that were made in turns, where the seabed is smeared.',
  }),
  crs: labelled(
    z
      .string()
      .trim()
      .regex(/^(auto|(EPSG:\s*)?\d{4,6})$/i, 'It must be auto, or a code such as EPSG:32610')
      .default('auto'),
    {
      title: 'Grid of the positions',
      description:
        'For an XTF file in projected metres: its EPSG code, such as EPSG:32610. Until it is named, the survey is in local metres.',
    },
  ),
  laybackM: labelled(automaticOr(0, 5000), {
    title: 'Layback',
    description: "How far a towed fish lies astern of an XTF file's positions. Automatic is what the file says.",
    unit: 'm',
  }),
  altitude: labelled(z.enum(['auto', 'recorded', 'tracked']).default('auto'), {
    title: 'Altitude',
    description: 'Automatic keeps the recorded altitude where the first bottom return bears it out.',
    options: { auto: 'Automatic', recorded: 'As recorded', tracked: 'From the echoes' },
  }),
  beamWidthDeg: labelled(automaticOr(0.05, 5), {
    title: 'Beam width',
    description: 'Along the track. Automatic is what the recording says, or else 0.5°.',
    unit: '°',
  }),
  steepestDeg: labelled(automaticOr(20, 90), {
    title: 'Steepest ray',
    description:
      "How far below the level the beam's lower edge points; the blind zone lies inside it. Automatic is what the recording says, or else 80°.",
    unit: '°',
  }),
  leastHeightM: labelled(z.number().min(0).max(10).default(0.2), {
    title: 'Least height',
    description: 'Anything lower, or shallower, is not a landmark.',
    unit: 'm',
  }),
  correct: labelled(z.boolean().default(true), {
    title: 'Correct the track',
    description: 'Bend the track so that the sightings of each landmark meet.',
  }),
});

export const settingsSchema = z.strictObject({
  navigation: labelled(navigation.prefault({}), {
    title: 'Navigation',
    description: 'How dead reckoning is worked out.',
  }),
  sonar: labelled(sonar.prefault({}), { title: 'Sonar', description: 'Which sonar is used, and how it is mounted.' }),
  detection: labelled(detection.prefault({}), {
    title: 'Contact detection',
    description: 'How echoes are picked out of sonar images.',
  }),
  keyframes: labelled(keyframes.prefault({}), {
    title: 'Keyframes',
    description: 'The moments at which the track is solved.',
  }),
  matching: labelled(matching.prefault({}), {
    title: 'Scan matching',
    description: 'How one scan is aligned with others.',
  }),
  loops: labelled(loops.prefault({}), {
    title: 'Loop closures',
    description: 'How returns to a place are found and checked.',
  }),
  overhead: labelled(overhead.prefault({}), {
    title: 'Overhead imagery',
    description: 'How the sonar is laid on the structures of an annotated picture.',
  }),
  fixes: labelled(fixes.prefault({}), { title: 'Position fixes', description: 'How GPS and USBL are used.' }),
  fusion: labelled(fusion.prefault({}), {
    title: 'Sonar fusion',
    description: 'How two orthogonal sonars are combined into 3D points.',
  }),
  inference: labelled(inference.prefault({}), {
    title: 'Object inference',
    description: 'How heights are predicted outside the overlap.',
  }),
  inspection: labelled(inspection.prefault({}), {
    title: 'Close-range inspection',
    description: 'How points that one imaging sonar sees give a track and landmarks in 3D.',
  }),
  sidescan: labelled(sidescan.prefault({}), {
    title: 'Side-scan',
    description: 'How swaths become a mosaic, landmarks and a corrected track.',
  }),
  lidar: labelled(lidar.prefault({}), { title: 'LiDAR', description: "How a surface vessel's scans are read." }),
  fleet: labelled(fleet.prefault({}), { title: 'Fleet', description: 'How several vehicles become one map.' }),
  replay: labelled(replay.prefault({}), {
    title: 'Fleet replay',
    description: 'What the vehicles would have known by acoustic modem.',
  }),
});

export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});
