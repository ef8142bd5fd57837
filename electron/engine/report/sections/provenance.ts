import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { describeSettings } from '../../../../core/settings/form';
import { sum } from '../../../../core/support/numbers';
import { counted } from '../../../../core/support/wording';
import { builtFile, CODE_VERSION, VERSION } from '../../build-info';
import { stampOf } from '../../host/files';
import { modelPath } from '../../host/network';
import { sidecarsOf } from '../../pictures/sidecars';
import type { StageCache } from '../../project/stage-cache';
import { type Block, note, table } from '../document';
import type { Subject } from '../subject';

/** A mission of single pings has thousands of files. */
const MOST_FILES = 12;

interface Digest {
  bytes: number;
  sha256?: string;
}

export async function digestOf(path: string): Promise<Digest> {
  const hash = createHash('sha256');
  try {
    await pipeline(createReadStream(path), hash);
    return { bytes: (await stat(path)).size, sha256: hash.digest('hex') };
  } catch {
    return { bytes: 0 };
  }
}

async function digestsOf(paths: readonly string[], cache: StageCache): Promise<Digest[]> {
  const stamps = await Promise.all(paths.map(stampOf));
  return cache
    .stage('digests', [paths, stamps], async () => {
      const digests: Digest[] = [];
      for (const path of paths) digests.push(await digestOf(path));
      return digests;
    })
    .value();
}

function fileRow(name: string, { bytes, sha256 }: Digest): string[] {
  // In halves, so that it breaks in the same place in every viewer.
  return [
    name,
    sha256 ? bytes.toLocaleString('en-US') : '–',
    sha256?.replace(/.{32}(?=.)/, '$&\n') ?? 'No longer there',
  ];
}

export async function provenanceSection({ project, vehicle, stages }: Subject): Promise<Block[]> {
  const { recording, settings, cache, mask } = stages;
  const isPing = (path: string): boolean => recording.files.length > MOST_FILES && !/\.(json|csv|bag)$/i.test(path);
  const models = [
    ...(typeof (await stages.solid()) === 'string' ? [] : [['Object classifier', modelPath(settings.inference.model)]]),
    ...(mask && settings.overhead.method === 'network' ? [['Overhead U-Net', builtFile('overhead.onnx')]] : []),
  ];
  const sidecars = project.overhead ? sidecarsOf(project.overhead.picture.path) : [];
  const sidecarStamps = await Promise.all(sidecars.map(stampOf));
  const named = [
    ...recording.files.filter((path) => !isPing(path)),
    project.overhead?.picture.path,
    ...sidecars.filter((_, at) => sidecarStamps[at] !== undefined),
    vehicle.fixes?.path,
  ].filter((path) => path !== undefined);
  const pings = recording.files.filter(isPing);
  const digests = await digestsOf([...models.map(([, path]) => path), ...named, ...pings], cache);
  const ofPings = digests.slice(models.length + named.length);
  const together = createHash('sha256')
    .update(ofPings.map(({ sha256 = '' }) => sha256).join(''))
    .digest('hex');
  const columns = [
    ['Bytes', -1.6],
    ['SHA-256', 4],
  ] as const;

  const changed = describeSettings().flatMap(({ title, fields }) =>
    fields
      .filter(({ key }) => key in project.settings)
      .map((field) => {
        const shown = (value: unknown): string =>
          field.options.find((option) => option.value === value)?.label ??
          (field.file ? basename(String(value)) : String(value));
        return [`${title}: ${field.title}`, field.key, shown(project.settings[field.key]), shown(field.default)];
      }),
  );
  return [
    {
      kind: 'facts',
      facts: [
        ['Software', `Leadline ${VERSION}, build ${CODE_VERSION.slice(0, 12)}`],
        ['Recording', `${recording.name} (${recording.format})`],
      ],
    },
    table(
      [['File', 4], ...columns],
      [
        ...named.map((path, at) => fileRow(basename(path), digests[models.length + at])),
        ...(pings.length > 0
          ? [
              fileRow(`${counted(pings.length, 'image')}; the hash is of their hashes, in order`, {
                bytes: sum(ofPings.map(({ bytes }) => bytes)),
                sha256: together,
              }),
            ]
          : []),
      ],
      'Inputs',
    ),
    models.length > 0
      ? table(
          [['Model', 4], ...columns],
          models.map(([role, path], at) => fileRow(`${role} (${basename(path)})`, digests[at])),
          'Models',
        )
      : note('No neural network was used.'),
    changed.length > 0
      ? table(
          [
            ['Setting', 4],
            ['Key', 3],
            ['Value', 2],
            ['Default', 2],
          ],
          changed,
          'Settings that differ from the defaults',
        )
      : note("Every setting has this version's default."),
  ];
}
