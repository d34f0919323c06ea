PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE tree (code integer PRIMARY KEY, up integer, "forebear_label" integer, "forebear_depth" integer);
INSERT INTO tree VALUES(1,1,3871,1);
INSERT INTO tree VALUES(2,1,3617,2);
INSERT INTO tree VALUES(3,1,3173,2);
INSERT INTO tree VALUES(4,2,3336,3);
CREATE TABLE IF NOT EXISTS "tree_forebear" ("syncs" bigint, "forebear_settings" text);
INSERT INTO tree_forebear VALUES(1,'{"version": 1, "decoder": {"scheme": "tight", "parameters": {"max_nodes": 4071, "max_depth": 124, "span": 611, "rungs": [[1, 1, 1], [1, 1, 1], [1, 2, 2], [1, 4, 4], [2, 8, 4], [2, 16, 8], [4, 16, 8], [4, 32, 16], [8, 32, 16], [8, 64, 32], [16, 128, 32]]}}, "id_column": "code", "parent_column": "up", "bits": 12, "root_marker": "its own id", "copied_columns": []}');
CREATE TABLE IF NOT EXISTS "tree_forebear_tiers" ("first_label" bigint, "end_label" bigint, "width" bigint, "grid" bigint, "shortest" bigint, "step" bigint);
INSERT INTO tree_forebear_tiers VALUES(0,611,1,1,1,1);
INSERT INTO tree_forebear_tiers VALUES(611,1221,1,1,2,1);
INSERT INTO tree_forebear_tiers VALUES(1221,1831,2,2,3,1);
INSERT INTO tree_forebear_tiers VALUES(1831,2439,4,4,5,1);
INSERT INTO tree_forebear_tiers VALUES(2439,2743,4,8,5,2);
INSERT INTO tree_forebear_tiers VALUES(2743,3047,8,16,9,2);
INSERT INTO tree_forebear_tiers VALUES(3047,3335,8,16,9,4);
INSERT INTO tree_forebear_tiers VALUES(3335,3607,16,32,17,4);
INSERT INTO tree_forebear_tiers VALUES(3607,3847,16,32,17,8);
INSERT INTO tree_forebear_tiers VALUES(3847,4039,32,64,33,8);
INSERT INTO tree_forebear_tiers VALUES(4039,4071,32,128,33,16);
CREATE TABLE IF NOT EXISTS "copy" ("id" text NOT NULL PRIMARY KEY, "name" text, "depth" /* Written by forebear sync */ integer, "label" integer, "file" text, "line" integer);
INSERT INTO copy VALUES('tools','aisle',2,959,'a.xml',2);
INSERT INTO copy VALUES('=garden','aisle',2,110,'a.xml',5);
INSERT INTO copy VALUES('007','item',3,1,'a.xml',3);
INSERT INTO copy VALUES('shop','shop',1,8870,'a.xml',1);
INSERT INTO copy VALUES('7','x:item',3,3,'a.xml',4);
INSERT INTO copy VALUES(replace('say "é",\nplease','\n',char(10)),'',3,7,'a.xml',6);
INSERT INTO copy VALUES('-1','shop',1,206,'b.xml',1);
INSERT INTO copy VALUES('''@x','item',2,15,'b.xml',2);
CREATE TABLE IF NOT EXISTS "copy_forebear" ("syncs" bigint, "forebear_settings" text);
INSERT INTO copy_forebear VALUES(1,'{"version": 1, "decoder": {"scheme": "paper", "parameters": {"max_nodes": 8, "max_depth": 3}}, "id_column": "id", "parent_column": null, "bits": null, "root_marker": null, "copied_columns": ["id", "name", "depth", "label", "file", "line"]}');
CREATE TABLE IF NOT EXISTS "copy_forebear_tiers" ("first_label" bigint, "end_label" bigint, "width" bigint, "grid" bigint, "shortest" bigint, "step" bigint);
INSERT INTO copy_forebear_tiers VALUES(0,24,1,1,1,1);
INSERT INTO copy_forebear_tiers VALUES(24,900,12,1,0,1);
INSERT INTO copy_forebear_tiers VALUES(900,8730,54,1,0,1);
INSERT INTO copy_forebear_tiers VALUES(8730,29594,128,1,0,1);
CREATE INDEX "tree_forebear_index" ON "tree" ("forebear_label", "forebear_depth", "code");
CREATE VIEW "tree_descendants" AS SELECT given.id AS ancestor, found.id AS descendant, found.depth - given.depth AS distance
FROM (SELECT node.id, node.depth, grid * ((node.label - first_label) / width) AS start, grid * ((node.label - first_label) / width) + step * (shortest + (node.label - first_label) % width) AS stop
  FROM (SELECT source."code" AS id, source."forebear_label" AS label, source."forebear_depth" AS depth FROM "tree" AS source) AS node CROSS JOIN "tree_forebear_tiers" AS tier WHERE node.label >= first_label AND node.label < end_label) AS given
CROSS JOIN "tree_forebear_tiers" AS tier
CROSS JOIN (SELECT source."code" AS id, source."forebear_label" AS label, source."forebear_depth" AS depth FROM "tree" AS source) AS found
WHERE step * shortest <= given.stop - given.start
  AND likelihood(found.label >= CASE WHEN given.start <= 0 THEN first_label WHEN ((given.start - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.start - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND likelihood(found.label < CASE WHEN given.stop <= 0 THEN first_label WHEN ((given.stop - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.stop - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND found.depth >= given.depth;
CREATE VIEW "tree_ancestors" AS SELECT found.id AS ancestor, given.id AS descendant, given.depth - found.depth AS distance
FROM (SELECT node.id, node.depth, grid * ((node.label - first_label) / width) AS start, grid * ((node.label - first_label) / width) + step * (shortest + (node.label - first_label) % width) AS stop
  FROM (SELECT source."code" AS id, source."forebear_label" AS label, source."forebear_depth" AS depth FROM "tree" AS source) AS node CROSS JOIN "tree_forebear_tiers" AS tier WHERE node.label >= first_label AND node.label < end_label) AS given
CROSS JOIN "tree_forebear_tiers" AS tier
CROSS JOIN (SELECT source."code" AS id, source."forebear_label" AS label, source."forebear_depth" AS depth FROM "tree" AS source) AS found
WHERE step * (shortest + width - 1) >= given.stop - given.start
  AND likelihood(found.label >= CASE WHEN given.stop - step * (shortest + width - 1) <= 0 THEN first_label WHEN ((given.stop - step * (shortest + width - 1) - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.stop - step * (shortest + width - 1) - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND likelihood(found.label < CASE WHEN given.start + 1 <= 0 THEN first_label WHEN ((given.start + 1 - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.start + 1 - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND grid * ((found.label - first_label) / width) + step * (shortest + (found.label - first_label) % width) >= given.stop;
CREATE INDEX "copy_forebear_index" ON "copy" ("label", "depth", "id");
CREATE VIEW "copy_descendants" AS SELECT given.id AS ancestor, found.id AS descendant, found.depth - given.depth AS distance
FROM (SELECT node.id, node.depth, grid * ((node.label - first_label) / width) AS start, grid * ((node.label - first_label) / width) + step * (shortest + (node.label - first_label) % width) AS stop
  FROM (SELECT source."id" AS id, source."label" AS label, source."depth" AS depth FROM "copy" AS source) AS node CROSS JOIN "copy_forebear_tiers" AS tier WHERE node.label >= first_label AND node.label < end_label) AS given
CROSS JOIN "copy_forebear_tiers" AS tier
CROSS JOIN (SELECT source."id" AS id, source."label" AS label, source."depth" AS depth FROM "copy" AS source) AS found
WHERE step * shortest <= given.stop - given.start
  AND likelihood(found.label >= CASE WHEN given.start <= 0 THEN first_label WHEN ((given.start - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.start - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND likelihood(found.label < CASE WHEN given.stop <= 0 THEN first_label WHEN ((given.stop - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.stop - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND found.depth >= given.depth;
CREATE VIEW "copy_ancestors" AS SELECT found.id AS ancestor, given.id AS descendant, given.depth - found.depth AS distance
FROM (SELECT node.id, node.depth, grid * ((node.label - first_label) / width) AS start, grid * ((node.label - first_label) / width) + step * (shortest + (node.label - first_label) % width) AS stop
  FROM (SELECT source."id" AS id, source."label" AS label, source."depth" AS depth FROM "copy" AS source) AS node CROSS JOIN "copy_forebear_tiers" AS tier WHERE node.label >= first_label AND node.label < end_label) AS given
CROSS JOIN "copy_forebear_tiers" AS tier
CROSS JOIN (SELECT source."id" AS id, source."label" AS label, source."depth" AS depth FROM "copy" AS source) AS found
WHERE step * (shortest + width - 1) >= given.stop - given.start
  AND likelihood(found.label >= CASE WHEN given.stop - step * (shortest + width - 1) <= 0 THEN first_label WHEN ((given.stop - step * (shortest + width - 1) - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.stop - step * (shortest + width - 1) - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND likelihood(found.label < CASE WHEN given.start + 1 <= 0 THEN first_label WHEN ((given.start + 1 - 1) / grid + 1) <= (end_label - first_label) / width THEN first_label + ((given.start + 1 - 1) / grid + 1) * width ELSE end_label END, 0.001)
  AND grid * ((found.label - first_label) / width) + step * (shortest + (found.label - first_label) % width) >= given.stop;
COMMIT;
