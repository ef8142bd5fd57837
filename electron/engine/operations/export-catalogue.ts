export interface ExportFormat {
  label: string;
  /** It holds latitudes and longitudes, so the project must be georeferenced. */
  geographic?: boolean;
}

export interface ExportDescription {
  title: string;
  description: string;
  /** It needs the 3D maps. */
  solid?: boolean;
  /** By extension. */
  formats: Record<string, ExportFormat>;
}

const TRACK_FORMATS = {
  '.csv': { label: 'CSV table' },
  '.tum': { label: 'TUM trajectory' },
  '.geojson': { label: 'GeoJSON', geographic: true },
  '.kml': { label: 'KML', geographic: true },
};

const CLOUD_FORMATS = {
  '.ply': { label: 'PLY' },
  '.las': { label: 'LAS' },
  '.pcd': { label: 'PCD' },
  '.xyz': { label: 'XYZ text' },
};

function solidMap(title: string, description: string): ExportDescription & { formats: typeof CLOUD_FORMATS } {
  return { title, description, formats: CLOUD_FORMATS, solid: true };
}

export const EXPORTS = {
  trajectory: {
    title: 'Corrected track',
    description: 'Position, depth and attitude at every navigation sample.',
    formats: TRACK_FORMATS,
  },
  'dead-reckoning': {
    title: 'Dead reckoning',
    description: "The track from the vehicle's own sensors alone.",
    formats: TRACK_FORMATS,
  },
  planar: {
    title: 'Planar map',
    description: "Every keyframe's contacts as a point cloud, in metres.",
    formats: CLOUD_FORMATS,
  },
  fusion: solidMap('Fusion map', 'Measured in 3D at the keyframes.'),
  inference: solidMap('Inference map', 'The fusion map, with heights inferred for piles and walls.'),
  submap: solidMap('Submap', 'Measured in 3D at every ping.'),
  hybrid: solidMap('Hybrid map', 'The submap, with heights inferred for piles and walls.'),
  patches: {
    title: 'Labelled patches',
    description: 'Each object with its class, to retrain the classifier.',
    formats: { '.npy': { label: 'NumPy array' } },
    solid: true,
  },
  graph: {
    title: 'Pose graph',
    description: 'The keyframes and the accepted constraints.',
    formats: { '.g2o': { label: 'g2o' } },
  },
} satisfies Record<string, ExportDescription>;

export type ExportKind = keyof typeof EXPORTS;

export const EXPORT_KINDS = Object.keys(EXPORTS) as [ExportKind, ...ExportKind[]];

export const NOT_GEOREFERENCED =
  'This project is not georeferenced. GeoJSON and KML need the "start" latitude and longitude in mission.json, ' +
  'and a north: either a compass heading or the one given with --start.';
