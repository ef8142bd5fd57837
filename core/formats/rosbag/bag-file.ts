import { Bag } from '@foxglove/rosbag';
import { parse } from '@foxglove/rosmsg';
import { MessageReader } from '@foxglove/rosmsg-serialization';
import { InputError, messageOf } from '../../support/errors';
import type { Decompressors, ImportHost } from '../import-host';

export interface Topic {
  name: string;
  type: string;
  /** The names of the message's own fields, from the definition stored in the bag. */
  fields: Set<string>;
  /** A topic has one connection for each node that published it. */
  connections: number[];
  decode(bytes: Uint8Array): unknown;
}

export interface RawMessage {
  connection: number;
  receivedS: number;
  bytes: Uint8Array;
}

const EARLIEST = { sec: 0, nsec: 0 };
const LATEST = { sec: Number.MAX_SAFE_INTEGER, nsec: 0 };

/** An indexed ROS 1 bag, read one chunk at a time. */
export class BagFile {
  readonly topics: Topic[] = [];

  private constructor(
    private readonly bag: Bag,
    private readonly decompressors: Decompressors,
  ) {
    for (const { conn, topic, type = 'unknown', messageDefinition } of bag.connections.values()) {
      const known = this.topics.find((other) => other.name === topic && other.type === type);
      if (known) known.connections.push(conn);
      else this.topics.push({ name: topic, type, connections: [conn], ...decoderFor(messageDefinition) });
    }
    this.topics.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  static async open(path: string, host: ImportHost): Promise<BagFile> {
    const source = await host.open(path);
    const bag = new Bag({ size: () => source.size, read: (offset, length) => source.read(offset, length) });
    try {
      const { indexPosition } = await bag.reader.readHeader();
      if (indexPosition === 0 || indexPosition > source.size) throw new Error('its index is missing');
      await bag.open();
    } catch (error) {
      throw new InputError(
        `${path} is a ROS 1 bag that was cut short or damaged (${messageOf(error)}). ` +
          'Leadline needs its index, which "rosbag reindex" can rebuild.',
      );
    }
    return new BagFile(bag, await host.decompressors());
  }

  get chunkCount(): number {
    return this.bag.chunkInfos.length;
  }

  async readChunk(chunk: number, connections: number[]): Promise<RawMessage[]> {
    const info = this.bag.chunkInfos[chunk];
    const records = await this.bag.reader.readChunkMessages(info, connections, EARLIEST, LATEST, this.decompressors);
    return records.map(({ conn, time, data = new Uint8Array() }) => ({
      connection: conn,
      receivedS: time.sec + time.nsec * 1e-9,
      bytes: data,
    }));
  }
}

/** A definition that cannot be parsed has no fields, so nothing recognises its topic. */
function decoderFor(definition: string): Pick<Topic, 'fields' | 'decode'> {
  try {
    const types = parse(definition);
    let reader: MessageReader | undefined;
    return {
      fields: new Set(types[0].definitions.map(({ name }) => name)),
      decode: (bytes) => (reader ??= new MessageReader(types)).readMessage(bytes),
    };
  } catch {
    return { fields: new Set(), decode: () => undefined };
  }
}
