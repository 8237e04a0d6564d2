-- A store of version 1, as pg_dump writes it, without the name of its schema.
CREATE TABLE fixes (
    fid bigint NOT NULL,
    track text NOT NULL COLLATE pg_catalog."C",
    t double precision NOT NULL,
    x double precision NOT NULL,
    y double precision NOT NULL,
    status text,
    "time" timestamp with time zone GENERATED ALWAYS AS (to_timestamp(t)) STORED,
    geom public.geometry(Point,32631) GENERATED ALWAYS AS (public.st_setsrid(public.st_makepoint(x, y), 32631)) STORED
);
ALTER TABLE fixes ALTER COLUMN fid ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fixes_fid_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE legs (
    fid bigint NOT NULL,
    track text NOT NULL COLLATE pg_catalog."C",
    start_t double precision NOT NULL,
    start_x double precision NOT NULL,
    start_y double precision NOT NULL,
    end_t double precision NOT NULL,
    fixes integer NOT NULL,
    horizon double precision,
    min_x double precision NOT NULL,
    min_y double precision NOT NULL,
    max_x double precision NOT NULL,
    max_y double precision NOT NULL,
    start_time timestamp with time zone GENERATED ALWAYS AS (to_timestamp(start_t)) STORED,
    end_time timestamp with time zone GENERATED ALWAYS AS (to_timestamp(end_t)) STORED,
    geom public.geometry(LineStringM,32631) NOT NULL
);
ALTER TABLE legs ALTER COLUMN fid ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME legs_fid_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tautline_store (
    version integer NOT NULL,
    settings text
);
CREATE TABLE tracks (
    id text NOT NULL COLLATE pg_catalog."C",
    fixes bigint NOT NULL,
    start_t double precision,
    end_t double precision,
    x double precision,
    y double precision,
    min_x double precision,
    min_y double precision,
    max_x double precision,
    max_y double precision,
    "time" timestamp with time zone GENERATED ALWAYS AS (to_timestamp(end_t)) STORED,
    geom public.geometry(Point,32631) GENERATED ALWAYS AS (public.st_setsrid(public.st_makepoint(x, y), 32631)) STORED
);
INSERT INTO fixes (fid, track, t, x, y, status) OVERRIDING SYSTEM VALUE VALUES (1, 'a', 0, 0, 0, NULL);
INSERT INTO fixes (fid, track, t, x, y, status) OVERRIDING SYSTEM VALUE VALUES (2, 'a', 10, 5, 1, NULL);
INSERT INTO fixes (fid, track, t, x, y, status) OVERRIDING SYSTEM VALUE VALUES (3, 'a', 20, 10, 0, NULL);
INSERT INTO fixes (fid, track, t, x, y, status) OVERRIDING SYSTEM VALUE VALUES (4, 'a', 30, 10, 10, NULL);
INSERT INTO legs (fid, track, start_t, start_x, start_y, end_t, fixes, horizon, min_x, min_y, max_x, max_y, geom) OVERRIDING SYSTEM VALUE VALUES (1, 'a', 0, 0, 0, 20, 3, 30, 0, 0, 10, 1, '0102000060777F000002000000000000000000000000000000000000000000000000000000000000000000244000000000000000000000000000003440');
INSERT INTO legs (fid, track, start_t, start_x, start_y, end_t, fixes, horizon, min_x, min_y, max_x, max_y, geom) OVERRIDING SYSTEM VALUE VALUES (2, 'a', 20, 10, 0, 30, 2, NULL, 10, 0, 10, 10, '0102000060777F000002000000000000000000244000000000000000000000000000003440000000000000244000000000000024400000000000003E40');
INSERT INTO tautline_store (version, settings) VALUES (1, '{"crs":"EPSG:32631","tolerance":2,"window":"nopw","measure":"sed"}');
INSERT INTO tracks (id, fixes, start_t, end_t, x, y, min_x, min_y, max_x, max_y) VALUES ('a', 4, 0, 30, 10, 10, 0, 0, 10, 10);
SELECT pg_catalog.setval('fixes_fid_seq', 4, true);
SELECT pg_catalog.setval('legs_fid_seq', 2, true);
ALTER TABLE ONLY fixes
    ADD CONSTRAINT fixes_pkey PRIMARY KEY (fid);
ALTER TABLE ONLY fixes
    ADD CONSTRAINT fixes_track_t_x_y_key UNIQUE (track, t, x, y);
ALTER TABLE ONLY legs
    ADD CONSTRAINT legs_pkey PRIMARY KEY (fid);
ALTER TABLE ONLY legs
    ADD CONSTRAINT legs_track_start_t_start_x_start_y_key UNIQUE (track, start_t, start_x, start_y);
ALTER TABLE ONLY tracks
    ADD CONSTRAINT tracks_pkey PRIMARY KEY (id);
CREATE INDEX legs_geom_idx ON legs USING gist (geom);
