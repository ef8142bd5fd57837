import { type Fixes, readFixTable } from '../../../core/formats/fix-table';
import type { GeoPosition, Recording } from '../../../core/formats/recording';
import { affineOfPose, applyAffine, type Point } from '../../../core/geometry/affine';
import { yawFromHeadingDeg } from '../../../core/geometry/angles';
import { converter, type Crs, crsOfWorld, type Georeference, gridAt, WGS84 } from '../../../core/geometry/georeference';
import type { Series } from '../../../core/navigation/series';
import { isInPicture, type PlacedPicture, placePicture } from '../../../core/overhead/placement';
import type { Fix } from '../../../core/slam/fixes';
import type { StartFix } from '../../../core/slam/start-prior';
import { median } from '../../../core/support/numbers';
import { latitudeLongitude } from '../../../core/support/wording';
import { exists, openFile } from '../host/files';
import type { Project, Vehicle } from '../project/project-file';

/** What the world's coordinates are for one vehicle, and all that is known in them before the sonar is consulted. */
export interface Chart {
  picture?: PlacedPicture;
  /** It holds only once the track's north is known too. */
  georeference?: Georeference;
  start: StartFix;
  /** Where to draw the track from if nothing better is found, and the yaw of true east there. */
  home?: { x: number; y: number; eastYaw: number };
  /** Nothing says where in the picture the mission was, so the sonar is not laid on it. */
  needsStart: boolean;
  fixes: Fix[];
  warnings: string[];
}

const FIRST_FIXES = 5;
/** Grids have false origins hundreds of kilometres away, so fixes within this of zero count from the start. */
const MOST_LOCAL_M = 20_000;

export async function chartOf(
  { overhead }: Project,
  vehicle: Vehicle,
  recording: Recording,
  useFixes: boolean,
): Promise<Chart> {
  const { fixes: recorded, warnings } = useFixes ? await fixesOf(vehicle, recording) : { fixes: {}, warnings: [] };
  const rough = overhead && placePicture(overhead.picture, overhead.placing);
  const crs = rough?.crs;
  const covers = (place: Point, marginM = 0): boolean =>
    rough !== undefined &&
    overhead !== undefined &&
    isInPicture(overhead.picture, rough.worldFromPixel, place, marginM);

  const fix = recording.start ?? firstOf(recorded.geographicFixes);
  const fixInGrid = crs && fix && inGrid(crs, [fix.longitude, fix.latitude]);
  const isElsewhere = crs && fix && !(fixInGrid && covers(fixInGrid, MOST_LOCAL_M));
  if (isElsewhere)
    warnings.push(
      `The recording begins at ${latitudeLongitude(fix.latitude, fix.longitude)}, far outside the picture. Is it a picture of this site?`,
    );
  const known: Point | undefined = vehicle.start
    ? [vehicle.start.eastM, vehicle.start.northM]
    : isElsewhere
      ? undefined
      : fixInGrid;
  // A world file in local metres that holds the origin is taken to count from the start.
  const isAdrift = rough && !known && !(!crs && !overhead.placing && covers([0, 0]));
  const place = isAdrift
    ? applyAffine(rough.worldFromPixel, [overhead.picture.width / 2, overhead.picture.height / 2])
    : known;
  const [x, y] = place ?? [0, 0];
  const eastYaw = crs ? gridAt(crs, [x, y]).eastYaw : 0;

  const georeference = crs
    ? gridReference(crs, x, y)
    : (overhead?.tie ?? (fix && !isAdrift ? { ...fix, x, y } : undefined));
  const grid = georeference && !isElsewhere ? crsOfWorld(georeference) : undefined;
  const fromStart = affineOfPose({ x, y, yaw: eastYaw });
  const fixes = [
    ...rowsOf(recorded.geographicFixes, (point) => grid && inGrid(grid, point)),
    ...rowsOf(recorded.localFixes, (point) =>
      crs && Math.hypot(...point) < MOST_LOCAL_M ? known && applyAffine(fromStart, point) : point,
    ),
  ].sort((a, b) => a.timeS - b.timeS);
  if ((recorded.geographicFixes ?? recorded.localFixes) && fixes.length === 0)
    warnings.push('The position fixes cannot be placed on the picture, and are not used.');
  return {
    picture: overhead && placePicture(overhead.picture, overhead.placing, place),
    georeference,
    start: { position: known && { x, y }, yaw: vehicle.start && yawFromHeadingDeg(vehicle.start.headingDeg) },
    home: place && { x, y, eastYaw },
    needsStart: isAdrift === true && fixes.length === 0,
    fixes,
    warnings,
  };
}

function gridReference(crs: Crs, x: number, y: number): Georeference {
  const [longitude, latitude] = converter(crs, WGS84)([x, y]);
  return { x, y, latitude, longitude, crs };
}

/** A file that the operator chose takes the place of the recording's own fixes. */
async function fixesOf({ fixes }: Vehicle, { navigation }: Recording): Promise<{ fixes: Fixes; warnings: string[] }> {
  if (!fixes) return { fixes: navigation, warnings: [] };
  if (await exists(fixes.path)) return readFixTable(await openFile(fixes.path));
  return { fixes: navigation, warnings: [`${fixes.path} is no longer there, so its fixes are not used.`] };
}

/** The median of the first few, since any one may be wild. */
function firstOf(fixes: Series | undefined): GeoPosition | undefined {
  const [longitude, latitude] = fixes?.columns.map((column) => median(column.subarray(0, FIRST_FIXES))) ?? [];
  return fixes && { latitude, longitude };
}

/** Undefined for a place that the grid does not reach, which for a fix is only the wildest kind of outlier. */
function inGrid(crs: Crs, place: Point): Point | undefined {
  try {
    return converter(WGS84, crs)(place);
  } catch {
    return undefined;
  }
}

function rowsOf(series: Series | undefined, toWorld: (point: Point) => Point | undefined): Fix[] {
  if (!series) return [];
  const [first, second, sigmas] = series.columns;
  return Array.from(series.times).flatMap((timeS, at) => {
    const place = toWorld([first[at], second[at]]);
    return place ? { timeS, x: place[0], y: place[1], sigmaM: sigmas[at] } : [];
  });
}
