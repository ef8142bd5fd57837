import { createRequire } from 'node:module';
import { type GeoKeys, toProj4 } from 'geotiff-geokeys-to-proj4';
import proj4 from 'proj4';
import type { Crs } from '../../../core/geometry/georeference';
import { InputError } from '../../../core/support/errors';

const USER_DEFINED = 32767;
const GEOGRAPHIC_MODEL = 2;

/** The newer list lacks the shifts between datums, which are a hundred metres in Britain, so it is only the fallback. */
function listed(epsg: number): string | undefined {
  const list = createRequire(import.meta.url)('proj4-list') as Record<string, [string, string] | undefined>;
  return list[`EPSG:${epsg}`]?.[1];
}

function usable(crs: Crs, file: string): Crs {
  try {
    proj4(crs.definition, 'WGS84');
    return crs;
  } catch {
    throw new InputError(
      `${file} is in a coordinate system that Leadline cannot convert (${crs.name}). Save it in UTM or WGS 84.`,
    );
  }
}

/** Undefined if the keys name no system, as for a plain TIFF or an engineer's local grid. */
export function crsFromGeoKeys(
  keys: GeoKeys & { GTModelTypeGeoKey?: number; GTCitationGeoKey?: string; GeogCitationGeoKey?: string },
  file: string,
): Crs | undefined {
  const isGeographic = keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL;
  const code = isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  if (code === undefined && !isGeographic && keys.ProjCoordTransGeoKey === undefined) return undefined;
  const epsg = code === USER_DEFINED ? undefined : code;
  const name = (
    keys.GTCitationGeoKey ??
    (isGeographic ? keys.GeogCitationGeoKey : undefined) ??
    (epsg ? `EPSG:${epsg}` : 'User-defined')
  ).replace(/\|.*/, '');
  const built = toProj4(keys);
  const isUnknown = built.isGCS !== isGeographic;
  const definition = (epsg && listed(epsg)) ?? (isUnknown ? '' : built.proj4.replace(/ \+axis=\w+/, ''));
  return usable({ name, definition: definition || '', epsg }, file);
}

export function crsFromEpsg(epsg: number, file: string): Crs {
  const definition = listed(epsg);
  const crs = definition
    ? { name: `EPSG:${epsg}`, definition, epsg }
    : crsFromGeoKeys({ GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: epsg }, file);
  return usable(crs ?? { name: `EPSG:${epsg}`, definition: '' }, file);
}

/** From WKT or PROJ text, or a code such as EPSG:32633. A WKT's last code is that of the whole. */
export function crsFromText(text: string, file: string): Crs | undefined {
  if (/^(LOCAL_CS|ENGCRS|$)/i.test(text)) return undefined;
  const name = /^\w+\["([^"]*)"/.exec(text)?.[1].replaceAll('_', ' ');
  const code = /^EPSG:(\d+)$/i.exec(text)?.[1] ?? /"EPSG",\s*"?(\d+)"?\]\s*\]$/.exec(text)?.[1];
  if (!code) return usable({ name: name ?? 'User-defined', definition: text }, file);
  return { ...crsFromEpsg(Number(code), file), ...(name && { name }) };
}
