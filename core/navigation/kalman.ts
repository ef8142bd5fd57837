import { radians } from '../geometry/angles';
import { range } from '../support/numbers';

/** Level velocities in the body's heading, NaN where there was no reading, and an unwrapped yaw. */
export interface Readings {
  times: Float64Array;
  forward: Float64Array;
  port: Float64Array;
  yaw: Float64Array;
}

const [EAST, NORTH, YAW, FORWARD, PORT, RATE] = range(6);
const SIZE = 6;
/** Random walks, per root second: of the speed and of the rate of turn. */
const ACCELERATION = 0.08;
const TURNING = radians(6);
const VELOCITY_SIGMA_MPS = 0.03;
const YAW_SIGMA = radians(0.3);
/** In standard deviations. A reading further out is trusted less, not dropped, so that a real jolt is soon followed. */
const GATE = 4;

/**
 * An extended Kalman filter of the DVL and the IMU's heading, for a vehicle that keeps its speed and rate of turn unless
 * pushed. It looks only backwards in time, as it would on board. Gaps longer than `longestS` are not coasted through.
 */
export function filterMotion(
  { times, forward, port, yaw }: Readings,
  longestS: number,
): Record<'x' | 'y' | 'yaw', Float64Array> {
  const filter = new Filter(yaw[0]);
  const filtered = { x: times.slice(), y: times.slice(), yaw: times.slice() };
  times.forEach((time, at) => {
    if (at > 0) filter.predict(time - times[at - 1], time - times[at - 1] <= longestS);
    filter.observe(YAW, yaw[at], YAW_SIGMA, Infinity);
    filter.observe(FORWARD, forward[at], VELOCITY_SIGMA_MPS, GATE);
    filter.observe(PORT, port[at], VELOCITY_SIGMA_MPS, GATE);
    [filtered.x[at], filtered.y[at], filtered.yaw[at]] = filter.state;
  });
  return filtered;
}

class Filter {
  readonly state: number[];
  private covariance: number[][];

  constructor(yaw: number) {
    this.state = [0, 0, yaw, 0, 0, 0];
    this.covariance = range(SIZE).map((row) => range(SIZE).map((column) => Number(row === column && row >= YAW)));
  }

  predict(intervalS: number, isMoving: boolean): void {
    const { state } = this;
    const stepS = isMoving ? intervalS : 0;
    const middle = state[YAW] + (stepS * state[RATE]) / 2;
    const [cos, sin] = [stepS * Math.cos(middle), stepS * Math.sin(middle)];
    const [east, north] = [cos * state[FORWARD] - sin * state[PORT], sin * state[FORWARD] + cos * state[PORT]];
    state[EAST] += east;
    state[NORTH] += north;
    state[YAW] += stepS * state[RATE];
    // The Jacobian applied to each row, which transposes; twice over, that carries the covariance.
    const carried = (rows: number[][]): number[][] => {
      const moved = rows.map(([e, n, turn, u, v, rate]) => {
        const swing = turn + (stepS * rate) / 2;
        return [
          e - north * swing + cos * u - sin * v,
          n + east * swing + sin * u + cos * v,
          turn + stepS * rate,
          u,
          v,
          rate,
        ];
      });
      return range(SIZE).map((column) => moved.map((row) => row[column]));
    };
    this.covariance = carried(carried(this.covariance));
    this.covariance[YAW][YAW] += (TURNING ** 2 * intervalS ** 3) / 3;
    this.covariance[RATE][RATE] += TURNING ** 2 * intervalS;
    for (const axis of [FORWARD, PORT]) this.covariance[axis][axis] += ACCELERATION ** 2 * intervalS;
  }

  observe(entry: number, value: number, sigma: number, gate: number): void {
    if (Number.isNaN(value)) return;
    const { state, covariance } = this;
    const surprise = value - state[entry];
    const variance = Math.max(covariance[entry][entry] + sigma ** 2, (surprise / gate) ** 2);
    const shared = [...covariance[entry]];
    shared.forEach((own, row) => {
      state[row] += (own * surprise) / variance;
      for (let column = 0; column < SIZE; column++) covariance[row][column] -= (own * shared[column]) / variance;
    });
  }
}
