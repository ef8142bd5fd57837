import { degrees, radians } from '../geometry/angles';
import { quaternionFromEuler } from '../geometry/rotation';
import { poseAt } from '../navigation/track';
import { renderImage } from '../simulation/planar/sonar';
import { followRoute } from '../simulation/vehicle';
import { seededRandom } from '../support/random';

import { headerAt } from './write-bag';

const STILL = { x: 0, y: 0, z: 0 };
const SONAR = {
  maxRangeM: 30,
  fieldOfViewDeg: 130,
  beams: 96,
  rows: 200,
  beamWidthDeg: 1.5,
  echoDepthM: 0.5,
  clutterPerBeam: 0,
};
const HARBOUR = {
  walls: [
    [
      [-15, -12],
      [30, -10],
      [34, 12],
      [28, 30],
      [-12, 26],
      [-15, -12],
    ],
  ],
  piles: [
    [8, 8, 0.5],
    [22, 2, 0.5],
    [-6, 16, 0.5],
  ],
};
/** What a sonar on its side sees wherever it points. */
const SEABED = {
  walls: [
    [
      [0, -6],
      [60, -6],
    ],
  ],
  piles: [],
};

/** The papers' vehicle going round a harbour, under topic names that give nothing away. */
export function vehicleMessages({ imuRollDeg = 0, headingSense = 1, crab = 0 } = {}) {
  const truth = followRoute({
    waypoints: [
      [0, 0],
      [18, 0],
      [20, 16],
      [0, 18],
      [0, 4],
    ],
    speedMps: 0.6,
    depthM: 2,
    startS: 1000,
  });
  truth.yaw = truth.yaw.map((yaw) => yaw + crab);
  const random = seededRandom(1);
  const ping = (scene, pose, part) => {
    const { bearings, pixels, rowM } = renderImage(scene, SONAR, pose, random);
    const image = {
      header: headerAt(0),
      is_bigendian: 0,
      width: SONAR.beams,
      height: SONAR.rows,
      step: SONAR.beams,
      encoding: '8UC1',
      data: pixels,
    };
    const table = Int16Array.from(bearings, (bearing) => Math.round(-100 * degrees(bearing)));
    return {
      part_number: part,
      bearings: table,
      range_resolution: rowM,
      num_ranges: SONAR.rows,
      num_beams: SONAR.beams,
      ping: image,
    };
  };
  const messages = [...truth.times].flatMap((timeS, at) => {
    const [x, y, z, w] = quaternionFromEuler({
      roll: radians(imuRollDeg),
      pitch: 0,
      yaw: headingSense * (Math.PI / 2 - truth.yaw[at]),
    });
    const velocity =
      at % 50 < 4 ? { x: -99.999, y: -99.999, z: -99.999 } : { x: 0.6 * Math.cos(crab), y: 0.6 * Math.sin(crab), z: 0 };
    const list = [
      ['/a', 'dvl', { velocity, temperature: 9, altitude: 4 }],
      ['/b', 'imu', { orientation: { x, y, z, w }, angular_velocity: STILL, linear_acceleration: STILL }],
      ['/c', 'depth', { pressure_abs: 0, depth: -truth.z[at] }],
    ];
    if (at % 5 === 0) {
      // The part numbers are the wrong way round for the papers' vehicle.
      list.push(
        ['/d', 'ping', ping(SEABED, { x: 0, y: 0, yaw: 0 }, 1032)],
        ['/e', 'ping', ping(HARBOUR, poseAt(truth, timeS), 1042)],
      );
      list.push(['/log', 'text', { data: 'ok' }]);
    }
    return list.map(([topic, kind, body]) => ({ topic, kind, timeS, body }));
  });
  return { truth, messages };
}
