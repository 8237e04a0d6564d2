/** Which GDAL converts the formats that have no reader or writer here. */
export function driverName(): string {
  return 'gdal3.js';
}
