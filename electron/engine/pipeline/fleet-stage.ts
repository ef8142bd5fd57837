import { join } from 'node:path';
import {
  type HandPlacement,
  type Placeable,
  placementOfSeed,
  seedOfPlacement,
} from '../../../core/fleet/hand-placement';
import {
  type Bond,
  bondsOf,
  type Group,
  mergeFleet,
  type PairRecognition,
  recogniseAll,
} from '../../../core/fleet/merge';
import { inverse } from '../../../core/geometry/pose2';
import type { Project } from '../project/project-file';
import { type Stage, StageCache } from '../project/stage-cache';
import { type OwnStages, ownStagesOf, type RunOptions } from './own-stages';
import { stageProgress } from './report';

/** How one vehicle stands with the others. */
export interface Standing {
  /** The numbers of all the vehicles in its graph, with its own. */
  group: number[];
  /** Why it does not share the first vehicle's map, if it does not. */
  reason?: string;
  /** Where it fits best, for the operator to judge. */
  suggestion?: HandPlacement;
}

export interface Merged {
  groups: Group[];
  standings: Standing[];
}

export interface FleetStages {
  owns: OwnStages[];
  cache: StageCache;
  members(): Promise<Placeable[]>;
  merged: Stage<Merged>;
}

/** Every vehicle's stages are asked for again by each of the others, and reading their indexes takes time. */
const opened = new WeakMap<Project, Promise<FleetStages>>();

export function fleetStagesOf(project: Project, options: RunOptions): Promise<FleetStages> {
  const fleet = opened.get(project) ?? openFleet(project, options);
  opened.set(project, fleet);
  return fleet;
}

async function openFleet(project: Project, options: RunOptions): Promise<FleetStages> {
  const { vehicles } = project;
  const owns: OwnStages[] = [];
  for (const vehicle of vehicles) owns.push(await ownStagesOf(project, vehicle, options));
  const { matching, loops } = owns[0].settings;
  const cache = new StageCache(join(project.folder, 'cache', 'fleet'));
  const members = async (): Promise<Placeable[]> => {
    const all: Placeable[] = [];
    for (const [at, { recording, setup, keyframes, solution }] of owns.entries()) {
      const { sonar, deadReckoning } = await setup.value();
      const isLidar = recording.sonars[sonar].lidar !== undefined;
      all.push({
        name: vehicles[at].name,
        set: await keyframes.value(),
        solution: await solution.value(),
        isLidar,
        deadReckoning: deadReckoning.track,
      });
    }
    return all;
  };
  const named = owns.map(({ solution }, at) => [vehicles[at].name, solution.key]);
  const recognised = cache.stage('recognised', named, async () =>
    recogniseAll(await members(), stageProgress(options.report, 'Looking for places that the vehicles share')),
  );
  const merged = cache.stage('merged', [recognised.key, vehicles.map(({ placement }) => placement)], async () => {
    const [all, pairs] = [await members(), await recognised.value()];
    const groups = mergeFleet(
      all,
      bondsFor(project, all, pairs),
      { matching, loops },
      stageProgress(options.report, 'Merging the vehicles'),
    );
    return { groups, standings: standingsOf(project, all, pairs, groups) };
  });
  return { owns, cache, members, merged };
}

/** The operator's placings come before whatever was found. */
function bondsFor({ vehicles }: Project, members: readonly Placeable[], pairs: readonly PairRecognition[]): Bond[] {
  const byHand = vehicles.flatMap(({ placement }, source): Bond[] => {
    if (typeof placement !== 'object') return [];
    const target = vehicles.findIndex(({ name }) => name === placement.on);
    if (target < 0 || target === source || [target, source].some((at) => members[at].set.keyframes.length < 2))
      return [];
    return [{ target, source, seeds: [seedOfPlacement(members[target], members[source], placement)] }];
  });
  return [...byHand, ...bondsOf(pairs)].filter(({ target, source }) =>
    [target, source].every((at) => vehicles[at].placement !== 'apart'),
  );
}

function standingsOf(
  { vehicles }: Project,
  members: readonly Placeable[],
  pairs: readonly PairRecognition[],
  groups: readonly Group[],
): Standing[] {
  return vehicles.map(({ placement }, at) => {
    const group = groups.find((each) => each.vehicles.includes(at))?.vehicles ?? [at];
    const isApart = placement === 'apart';
    if (group.includes(0) && !isApart) return { group };
    if (members[at].set.keyframes.length < 2) return { group, reason: 'It has too few echoes to be placed.' };
    const best = pairs
      .filter(
        ({ target, source }) =>
          [target, source].includes(at) &&
          [target, source].some((other) => !group.includes(other) && vehicles[other].placement !== 'apart'),
      )
      .sort((a, b) => (b.best?.merit ?? -Infinity) - (a.best?.merit ?? -Infinity))
      .at(0);
    const seed = best?.best?.seeds.at(0);
    return {
      group,
      reason: isApart ? 'The operator keeps it apart.' : (best?.doubt ?? 'There is no other vehicle to place it on.'),
      suggestion:
        best &&
        seed &&
        (best.source === at
          ? placementOfSeed(members[best.target], members[at], seed)
          : placementOfSeed(members[best.source], members[at], {
              from: seed.to,
              to: seed.from,
              measured: inverse(seed.measured),
            })),
    };
  });
}
