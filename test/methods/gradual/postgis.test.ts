import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { LevelIndex, rankScene } from '../../../core/methods/gradual/index.js';
import { unless } from '../../stream/support.js';
import { NO_POSTGIS, startCluster } from '../../support/postgis.js';
import { pathsOf, pathTexts, shapesOf } from '../../support/shapes.js';

describe(...unless(NO_POSTGIS, 'PostGIS'), () => {
  test('ST_FilterByM cuts every level of a polygon whose rings start on a straight edge', async ({
    onTestFinished,
  }) => {
    const cluster = await startCluster();
    const client = new pg.Client(cluster.url);
    onTestFinished(() => client.end().then(cluster.remove));
    await client.connect();
    await client.query('CREATE EXTENSION postgis');

    const shapes = shapesOf('POLYGON ((5 0, 20 0, 20 9, 20 9, 9 14, 0 9, 0 0, 5 0), (9 8, 7 8, 9 11, 11 8, 9 8))');
    const { step, steps } = await rankScene({ layers: [{ shapes }] });
    const rings = pathsOf(shapes).map((ring, path) =>
      ring.map(([x, y], i) => `${x} ${y} ${step[0][shapes.pathStart[path] + i]}`),
    );
    const index = new LevelIndex(shapes, step[0]);
    expect(steps).toBeGreaterThan(2);
    for (let after = 0; after <= steps; after++) {
      const { rows } = await client.query(
        'SELECT ST_AsText(cut) AS wkt, ST_IsValid(cut) AS valid FROM ST_FilterByM($1::geometry, $2) AS cut',
        [`POLYGON M ((${rings.join('), (')}))`, after + 1],
      );
      expect(rows[0].valid).toBe(true);
      expect(pathTexts(shapesOf(rows[0].wkt))).toEqual(pathTexts(index.shapesAfter(after)));
    }
  });
});
