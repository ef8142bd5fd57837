import { radians } from '../../geometry/angles';
import type { PolarImage } from '../../sonar/frame';
import type { FrameReader } from '../frame-reader';
import type { GreyImage, ImportHost } from '../import-host';
import { BagFile } from './bag-file';
import { type CloudMessage, pointsOfCloud } from './clouds';
import type { PingMessage } from './messages';

export interface BagPingIndex {
  kind: 'bag-pings';
  path: string;
  /** Each ping's chunk, its connection, and its place among that connection's messages in the chunk. */
  pings: { chunk: number; connection: number; ordinal: number }[];
}

/** Part numbers of the Oculus M1200d. */
export const VERTICAL_PART_NUMBERS: readonly number[] = [1042, 1219, 1228];

export async function openBagPings({ path, pings }: BagPingIndex, host: ImportHost): Promise<FrameReader> {
  const bag = await BagFile.open(path, host);
  return async (frame) => {
    const { chunk, connection, ordinal } = pings[frame];
    const topic = bag.topics.find(({ connections }) => connections.includes(connection));
    const messages = await bag.readChunk(chunk, [connection]);
    const message = topic?.decode(messages[ordinal].bytes) as PingMessage | CloudMessage;
    return 'point_step' in message ? { kind: 'cloud', points: pointsOfCloud(message) } : polarImageOf(message, host);
  };
}

/** The Oculus counts hundredths of a degree to starboard. */
export function bearingsOf({ bearings }: PingMessage): Float32Array {
  return Float32Array.from(bearings, (bearing) => -radians(bearing / 100));
}

function polarImageOf(message: PingMessage, host: ImportHost): PolarImage {
  const { width, height, pixels } = message.ping.width ? rawImage(message.ping) : host.decodeImage(message.ping.data);
  if (width !== message.bearings.length) {
    throw new Error(`its image has ${width} columns and its bearing table ${message.bearings.length}`);
  }
  if (!(message.range_resolution > 0)) throw new Error('it has no range resolution');
  return {
    kind: 'image',
    bearings: bearingsOf(message),
    rows: height,
    minRangeM: 0,
    rowM: message.range_resolution,
    pixels,
  };
}

function rawImage({
  data,
  width = 0,
  height = 0,
  step = 0,
  is_bigendian,
  encoding = '',
}: PingMessage['ping']): GreyImage {
  const sampleBytes = encoding.includes('16') ? 2 : 1;
  const rowBytes = Math.max(step, width * sampleBytes);
  if (data.length < rowBytes * height)
    throw new Error(`its ${width} × ${height} image holds only ${data.length} bytes`);
  const highByte = sampleBytes === 2 && !is_bigendian ? 1 : 0;
  const pixels = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      pixels[row * width + column] = data[row * rowBytes + column * sampleBytes + highByte];
    }
  }
  return { width, height, pixels };
}
