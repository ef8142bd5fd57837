import { IDENTITY } from '../../geometry/pose2';
import { UNKNOWN_LIDAR } from '../../lidar/reckoning';
import { SeriesBuilder } from '../../navigation/series';
import { isGeographicFix } from '../fix-table';
import { lidarStream } from '../pcd-files';
import type { SonarStream, StreamRole } from '../recording';
import { framesInOrder } from '../streams';
import type { RawMessage, Topic } from './bag-file';
import {
  type DepthMessage,
  type DvlMessage,
  type FixMessage,
  type GyroMessage,
  type ImuMessage,
  type PingMessage,
  roleOf,
  type Stamped,
  timeOf,
} from './messages';
import { type BagPingIndex, bearingsOf, VERTICAL_PART_NUMBERS } from './pings';

const PAPERS_VERTICAL_UP_M = 0.1;

/** What is kept of one topic while the bag goes by: navigation samples, or where each ping lies. */
export class TopicLog {
  readonly role: StreamRole;
  readonly times: number[] = [];
  readonly samples = new SeriesBuilder();
  readonly altitudes = new SeriesBuilder();
  undecodable = 0;
  private readonly pings: BagPingIndex['pings'] = [];
  private readonly head = { maxRangeM: 0, fieldOfView: 0, usuallyVertical: false };

  constructor(readonly topic: Topic) {
    this.role = roleOf(topic.fields);
  }

  add({ bytes, receivedS, connection }: RawMessage, chunk: number, ordinal: number): void {
    if (this.role === 'unused') {
      this.times.push(receivedS);
      return;
    }
    try {
      const message = this.topic.decode(bytes);
      const time = timeOf(message as Stamped, receivedS);
      if (this.role === 'sonar') this.addPing(message as PingMessage, { chunk, connection, ordinal });
      else if (this.role === 'lidar') this.pings.push({ chunk, connection, ordinal });
      else this.addSample(message, time);
      this.times.push(time);
    } catch {
      this.undecodable++;
    }
  }

  sonar(path: string): SonarStream {
    const frames = framesInOrder({ kind: 'bag-pings', path, pings: this.pings }, this.times);
    if (this.role === 'lidar') return { ...lidarStream(this.topic.name, UNKNOWN_LIDAR), ...frames };
    return { name: this.topic.name, mounting: IDENTITY, verticalUpM: PAPERS_VERTICAL_UP_M, ...this.head, ...frames };
  }

  private addPing(ping: PingMessage, place: BagPingIndex['pings'][number]): void {
    const bearings = bearingsOf(ping);
    const { head } = this;
    head.maxRangeM = Math.max(head.maxRangeM, ping.num_ranges * ping.range_resolution || 0);
    head.fieldOfView = Math.max(head.fieldOfView, Math.abs(bearings[0] - bearings[bearings.length - 1]) || 0);
    head.usuallyVertical = VERTICAL_PART_NUMBERS.includes(ping.part_number ?? 0);
    this.pings.push(place);
  }

  private addSample(message: unknown, time: number): void {
    if (this.role === 'velocity') {
      // The DVL's axes are forward, starboard and down. Without bottom lock some models report exact zeros.
      const {
        velocity: { x, y, z },
        altitude,
        velocity_valid: valid = true,
      } = message as DvlMessage;
      if (!valid || (x === 0 && y === 0 && z === 0 && !(altitude > 0))) this.samples.add(time, NaN, NaN, NaN);
      else this.samples.add(time, x, -y, -z);
      if (altitude > 0) this.altitudes.addIfKnown(time, altitude);
    } else if (this.role === 'orientation') {
      const {
        orientation: { x, y, z, w },
        orientation_covariance: covariance,
      } = message as ImuMessage;
      if (covariance?.[0] !== -1 && Math.hypot(x, y, z, w) > 0.5) this.samples.addIfKnown(time, x, y, z, w);
    } else if (this.role === 'gyro') {
      // Drivers disagree on what `status` means, but a bad sample is always empty.
      const { delta } = message as GyroMessage;
      if (delta.length === 3) this.samples.addIfKnown(time, delta[0], delta[1], delta[2]);
      else this.samples.add(time, NaN, NaN, NaN);
    } else if (this.role === 'fixes') {
      const {
        status,
        latitude,
        longitude,
        position_covariance: covariance,
        position_covariance_type: known,
      } = message as FixMessage;
      const sigmaM = known ? Math.sqrt((covariance[0] + covariance[4]) / 2) : NaN;
      if (status.status >= 0 && isGeographicFix(longitude, latitude))
        this.samples.add(time, longitude, latitude, sigmaM);
    } else {
      this.samples.addIfKnown(time, (message as DepthMessage).depth);
    }
  }
}
