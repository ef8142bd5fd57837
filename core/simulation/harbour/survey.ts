import { radians } from '../../geometry/angles';
import { apply, multiply } from '../../geometry/matrix3';
import { matrixFromEuler } from '../../geometry/rotation';
import type { NavigationLog } from '../../navigation/log';
import { stateAt, type Track } from '../../navigation/track';
import { beamBearings, type PolarImage } from '../../sonar/frame';
import { range } from '../../support/numbers';
import { seededRandom } from '../../support/random';
import { recordNavigation, STEP_S } from '../vehicle';
import { EchoCaster, type Head } from './echoes';
import { formImage, randomReceiver, type Receiver } from './imaging';
import { buildSite, type Site, type SiteKind } from './sites';

export const SONAR = {
  maxRangeM: 30,
  fieldOfViewDeg: 130,
  rows: 600,
  apertureDeg: 20,
  verticalUpM: 0.1,
  verticalDelayS: 0.08,
};

const START_S = 1_778_580_000;
const LAPS = 1.25;
const DURATION_S = 210;
const SWEEP = radians(22);
const SWEEP_PERIOD_S = 24;
const MURK = 0.7;
/** Rolled so that its port side is up. */
const BODY_FROM_VERTICAL = matrixFromEuler({ roll: Math.PI / 2, pitch: 0, yaw: 0 });

export function sonarHead(beams: number): Head {
  const bearings = beamBearings(beams, radians(SONAR.fieldOfViewDeg), 'sine');
  return { bearings, rows: SONAR.rows, maxRangeM: SONAR.maxRangeM, aperture: radians(SONAR.apertureDeg) };
}

/** A vehicle with two orthogonal sonars that circles a site sideways, panning across it as a pilot would. */
export class Survey {
  readonly site: Site;
  readonly truth: Track;
  readonly navigation: NavigationLog;
  private readonly caster: EchoCaster;
  private readonly head: Head;
  private readonly receivers: Receiver[];

  constructor(
    kind: SiteKind,
    private readonly seed: number,
    beams = 256,
  ) {
    const random = seededRandom(seed);
    this.site = buildSite(kind, seed);
    this.truth = circuit(this.site, 2 * Math.PI * random.uniform());
    const sign = random.uniform() < 0.5 ? -1 : 1;
    const errors = {
      speedFactor: 1 + sign * (0.015 + 0.02 * random.uniform()),
      driftDegPerMin: sign * (1.5 + 2 * random.uniform()),
    };
    const usual = {
      velocityKind: 'measured',
      headingKind: 'drifting',
      wanderMps: 0.003,
      wanderDeg: 0.15,
      dropoutShare: 0.02,
    } as const;
    this.navigation = recordNavigation(this.truth, { ...usual, ...errors }, random);
    this.caster = new EchoCaster(this.site);
    this.head = sonarHead(beams);
    this.receivers = range(2).map(() => randomReceiver(beams, MURK, random));
  }

  /** Seeded by its time, so pings may be made in any order. */
  ping(which: 'horizontal' | 'vertical', timeS: number): PolarImage {
    const { x, y, z, ...attitude } = stateAt(this.truth, timeS);
    const worldFromBody = matrixFromEuler(attitude);
    const isVertical = which === 'vertical';
    const [dx, dy, dz] = apply(worldFromBody, [0, 0, isVertical ? SONAR.verticalUpM : 0]);
    const { strength } = this.caster.cast(
      this.head,
      [x + dx, y + dy, z + dz],
      isVertical ? multiply(worldFromBody, BODY_FROM_VERTICAL) : worldFromBody,
    );
    const random = seededRandom(7919 * this.seed + Math.round(1000 * (timeS - START_S)));
    return formImage(strength, this.head, this.receivers[Number(isVertical)], random);
  }
}

function circuit({ survey: { depthM, radiiM, look } }: Site, startAngle: number): Track {
  const elapsed = Float64Array.from(range(DURATION_S / STEP_S + 1), (step) => step * STEP_S);
  const angles = elapsed.map((seconds) => startAngle + (2 * Math.PI * LAPS * seconds) / DURATION_S);
  const wave = (periodS: number, size: number): Float64Array =>
    elapsed.map((seconds) => size * Math.sin((2 * Math.PI * seconds) / periodS));
  const sweep = wave(SWEEP_PERIOD_S, SWEEP);
  return {
    times: elapsed.map((seconds) => START_S + seconds),
    x: angles.map((angle) => radiiM[0] * Math.cos(angle)),
    y: angles.map((angle) => radiiM[1] * Math.sin(angle)),
    z: wave(90, 0.2).map((heave) => heave - depthM),
    roll: wave(7, radians(1.5)),
    pitch: wave(11, radians(2)),
    yaw: angles.map((angle, at) => angle + Math.PI / 2 + look + sweep[at]),
  };
}
