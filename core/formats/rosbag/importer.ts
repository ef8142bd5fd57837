import { messageOf } from '../../support/errors';
import type { Progress } from '../../support/progress';
import { counted } from '../../support/wording';
import { startsWith } from '../byte-source';
import { baseName } from '../import-host';
import type { Importer, StreamRole } from '../recording';
import { summariseStream } from '../streams';
import { BagFile } from './bag-file';
import { TopicLog } from './topic-log';

export const rosbagImporter: Importer = {
  recognises: (_path, head) => Promise.resolve(head !== undefined && startsWith(head, '#ROSBAG V2.0')),

  async index(path, host, progress) {
    const bag = await BagFile.open(path, host);
    const all = bag.topics.map((topic) => new TopicLog(topic));
    const warnings = await readTopics(bag, all, path, progress);
    const logs = all.filter(({ times }) => times.length > 0);
    const used = chooseTopics(logs);
    const first = (role: StreamRole): TopicLog | undefined => used.find((log) => log.role === role);
    return {
      name: baseName(path).replace(/\.bag$/i, ''),
      format: 'ROS 1 bag',
      files: [path],
      streams: logs.map((log) =>
        summariseStream(log.topic.name, log.topic.type, used.includes(log) ? log.role : 'unused', log.times),
      ),
      navigation: {
        velocityKind: 'measured',
        // A bag does not say whether its IMU follows a magnetometer, and near steel it should not be believed if it does.
        headingKind: 'drifting',
        velocity: first('velocity')?.samples.finish(),
        altitude: first('velocity')?.altitudes.finish(),
        orientation: first('orientation')?.samples.finish(),
        gyro: first('gyro')?.samples.finish(),
        depth: first('depth')?.samples.finish(),
        geographicFixes: first('fixes')?.samples.finish(),
      },
      sonars: used.filter(({ role }) => role === 'sonar' || role === 'lidar').map((log) => log.sonar(path)),
      skipped: logs
        .filter((log) => !used.includes(log))
        .map((log) => `${log.topic.name} (${log.topic.type}): ${whySkipped(log)}`),
      warnings,
    };
  },
};

async function readTopics(
  bag: BagFile,
  logs: readonly TopicLog[],
  path: string,
  progress: Progress,
): Promise<string[]> {
  const logOf = new Map(logs.flatMap((log) => log.topic.connections.map((connection) => [connection, log] as const)));
  const failures: string[] = [];
  for (let chunk = 0; chunk < bag.chunkCount; chunk++) {
    const messages = await bag.readChunk(chunk, [...logOf.keys()]).catch((error: unknown) => {
      failures.push(messageOf(error));
      return [];
    });
    const seen = new Map<number, number>();
    for (const message of messages) {
      const ordinal = seen.get(message.connection) ?? 0;
      seen.set(message.connection, ordinal + 1);
      logOf.get(message.connection)?.add(message, chunk, ordinal);
    }
    progress((chunk + 1) / bag.chunkCount);
  }
  const warnings = logs
    .filter(({ undecodable }) => undecodable > 0)
    .map(
      ({ topic, undecodable }) => `${path}: ${counted(undecodable, 'message')} on ${topic.name} could not be decoded.`,
    );
  if (failures.length > 0) {
    warnings.push(
      `${path}: ${failures.length} of ${counted(bag.chunkCount, 'chunk')} could not be read (${failures[0]}).`,
    );
  }
  return warnings;
}

/** Every sonar and one stream of each other role. Where a bag holds several vehicles, those beside the chosen DVL. */
function chooseTopics(logs: readonly TopicLog[]): TopicLog[] {
  // Beside a sonar, a cloud is far more often a map that was made from it than a LiDAR's scan.
  const imaging = logs.some(({ role }) => role === 'sonar') ? 'sonar' : 'lidar';
  const usable = logs.filter((log) => log.role === imaging || log.samples.length > 0);
  // A DVL's full bottom-track report repeats the plain velocity message, so the shorter message is preferred.
  const ranked = (role: StreamRole): TopicLog[] =>
    usable
      .filter((log) => log.role === role)
      .sort((a, b) => a.topic.fields.size - b.topic.fields.size || b.times.length - a.times.length);
  const namespaces = new Set(ranked('velocity').map(({ topic }) => /^\/?[^/]+\//.exec(topic.name)?.[0] ?? ''));
  const namespace = namespaces.size > 1 ? [...namespaces][0] : '';
  return ([imaging, 'velocity', 'orientation', 'gyro', 'depth', 'fixes'] as const).flatMap((role) => {
    const beside = ranked(role).filter(({ topic }) => topic.name.startsWith(namespace));
    const candidates = beside.length > 0 ? beside : ranked(role);
    return role === 'sonar' ? candidates : candidates.slice(0, 1);
  });
}

function whySkipped({ role, samples }: TopicLog): string {
  if (role === 'unused') return 'not a kind of message that Leadline uses';
  if (role === 'lidar') return 'a sonar or another cloud is used';
  return role === 'sonar' || samples.length > 0 ? `another ${role} stream is used` : 'it holds no valid sample';
}
