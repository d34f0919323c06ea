CREATE TABLE categories (id integer PRIMARY KEY, parent_id integer, name text);
CREATE INDEX categories_by_parent ON categories (parent_id);
INSERT INTO categories VALUES
  (1, NULL, 'Garden'), (2, 1, 'Tools'), (3, 1, 'Seeds'), (4, 2, 'Spades'), (5, 3, 'Herbs'), (6, 5, 'Basil');

CREATE TABLE products (id integer PRIMARY KEY, category_id integer, name text, price integer);
CREATE INDEX products_by_category ON products (category_id);
INSERT INTO products VALUES (1, 2, 'Gloves', 8), (2, 4, 'Border spade', 30), (3, 6, 'Thai basil', 3);
