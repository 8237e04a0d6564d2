import MVT from 'ol/format/MVT.js';
import Feature from 'ol/Feature.js';

/** The features of one layer of a tile, in map coordinates, as OpenLayers reads them. */
export function readTile(bytes: Uint8Array | ArrayBuffer, box: number[], layer = 'shapes') {
  const format = new MVT({ featureClass: Feature, layers: [layer] });
  return format.readFeatures(bytes, { extent: box, featureProjection: 'EPSG:3857' }).map((feature) => {
    const { geometry, ...properties } = feature.getProperties();
    return { ...properties, geometry, type: geometry.getType(), coordinates: geometry.getCoordinates() };
  });
}
