/** GeoJSON from coordinates written as in WKT: `line('0 0, 5 1, 9 0')`. */
export const positions = (text: string) => text.split(',').map((position) => position.trim().split(' ').map(Number));
export const line = (text: string) => ({ type: 'LineString' as const, coordinates: positions(text) });
export const point = (x: number, y: number) => ({ type: 'Point' as const, coordinates: [x, y] });
export const polygon = (...rings: string[]) => ({ type: 'Polygon' as const, coordinates: rings.map(positions) });
export const feature = (geometry, properties = {}) => ({ type: 'Feature' as const, properties, geometry });
export const collection = (...features) => ({ type: 'FeatureCollection' as const, features });
