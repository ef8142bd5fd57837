import { radians } from '../../geometry/angles';
import type { Pose2 } from '../../geometry/pose2';
import { range } from '../../support/numbers';
import { seededRandom } from '../../support/random';
import { ahead, type Part, SiteBuilder } from './builder';

export interface Site {
  parts: Part[];
  /** The z of the flat seabed. */
  floorM: number;
  /** The survey circles the origin anticlockwise, at this depth and these radii, east and north. */
  survey: { depthM: number; radiiM: readonly [number, number]; look: number };
}

/** The four sides of a basin, each facing its middle, in an order and at a skew that vary. */
function sides(site: SiteBuilder, halfM: number): Pose2[] {
  const first = Math.floor(site.between(0, 4));
  return range(4).map((side) =>
    ahead(
      { x: 0, y: 0, yaw: ((first + side) * Math.PI) / 2 + site.between(-0.1, 0.1) },
      0,
      halfM + site.between(-2, 2),
    ),
  );
}

const OUTWARD = radians(-65);
const HARBOUR_SURVEY = { depthM: 2.6, radiiM: [11, 9], look: OUTWARD } as const;

const LAYOUTS = {
  'marina-1'(site: SiteBuilder): Site['survey'] {
    sides(site, 19).forEach((side, at) => {
      site.pier(side, site.between(24, 31), at % 2 === 0 ? 2 : 1, 'round piling');
      if (at % 2 === 1) site.floatingDock(ahead(side, site.between(-3, 3), 3.2), site.between(16, 26));
    });
    return HARBOUR_SURVEY;
  },
  'marina-2'(site: SiteBuilder): Site['survey'] {
    const [quay, round, dock, square] = sides(site, 20);
    site.quay(quay, 52, site.between(0, 1) < 0.7);
    site.pier(round, site.between(22, 30), 2, 'round piling');
    site.pier(square, site.between(22, 30), site.between(0, 1) < 0.5 ? 1 : 2, 'square piling');
    site.floatingDock(ahead(dock, 0, 4), 26);
    site.pier(ahead(dock, 0, 6.2), 24, 1, 'round piling');
    for (const x of [-8, 7]) site.vessel(ahead(dock, x + site.between(-1, 1), 0.5), site.between(7, 11));
    return HARBOUR_SURVEY;
  },
  harbour(site: SiteBuilder): Site['survey'] {
    const [quay, first, dock, second] = sides(site, 21);
    site.quay(quay, 60, true);
    site.vessel(ahead(first, site.between(-2, 2), 2), site.between(26, 34));
    site.vessel(ahead(second, site.between(-2, 2), 3, Math.PI), site.between(30, 38));
    site.floatingDock(ahead(dock, 0, 3), 22);
    site.pier(dock, 16, 1, site.between(0, 1) < 0.5 ? 'round piling' : 'square piling');
    return HARBOUR_SURVEY;
  },
  aircraft(site: SiteBuilder): Site['survey'] {
    site.aircraft({ x: 0, y: 0, yaw: site.between(0, 2 * Math.PI) });
    site.rubble(7, 9, 15);
    return { depthM: -site.floorM - 2.6, radiiM: [21, 21], look: radians(90) };
  },
};

export type SiteKind = keyof typeof LAYOUTS;
export const SITE_KINDS = Object.keys(LAYOUTS) as [SiteKind, ...SiteKind[]];

export function buildSite(kind: SiteKind, seed: number): Site {
  const random = seededRandom(seed);
  const builder = new SiteBuilder(random, -(kind === 'aircraft' ? 14 : 6) - 2.5 * random.uniform());
  const survey = LAYOUTS[kind](builder);
  return { parts: builder.parts, floorM: builder.floorM, survey };
}

const SEABED_HALF_M = 70;

/** Every true surface, the seabed included. */
export function siteMesh({ parts, floorM }: Pick<Site, 'parts' | 'floorM'>): Float64Array {
  const seabed = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, -1],
    [1, 1],
    [-1, 1],
  ].flatMap(([x, y]) => [x * SEABED_HALF_M, y * SEABED_HALF_M, floorM]);
  return Float64Array.from([...parts.flatMap(({ triangles }) => triangles), ...seabed]);
}
