import proj4 from 'proj4';

/** Ties the world frame to the globe: the point at `x`, `y` lies at this latitude and longitude, and y is true north. */
export interface Georeference {
  x: number;
  y: number;
  latitude: number;
  longitude: number;
}

/** From world metres to WGS 84, by a transverse Mercator projection centred on the known point. */
export function geographicFromWorld(
  origin: Georeference,
): (x: number, y: number) => { latitude: number; longitude: number } {
  const projection = proj4(
    `+proj=tmerc +lat_0=${origin.latitude} +lon_0=${origin.longitude} +k=1 +datum=WGS84`,
    'WGS84',
  );
  return (x, y) => {
    const [longitude, latitude] = projection.forward([x - origin.x, y - origin.y]);
    return { latitude, longitude };
  };
}
