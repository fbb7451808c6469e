CREATE TABLE orders USING parquet AS SELECT id, id % 4 AS shop, id AS amount FROM range(20);

CREATE TABLE paid USING parquet AS SELECT * FROM orders WHERE amount > 0;

CREATE TABLE shops USING parquet AS SELECT DISTINCT shop FROM orders;

CREATE TABLE totals (shop long, total long) USING parquet;
INSERT INTO totals SELECT shop, sum(amount) FROM paid GROUP BY shop;

SELECT concat('fact total = ', sum(totl), ' of ', count(*), ';') FROM totals JOIN shops USING (shop);
