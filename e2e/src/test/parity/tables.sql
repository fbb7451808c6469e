-- The test puts its own folder in place of OUT/.
SET spark.sql.shuffle.partitions=2;
CREATE TABLE parquet_rows USING parquet AS SELECT id, id % 3 AS k FROM range(10);
CREATE TABLE orc_rows STORED AS ORC AS SELECT * FROM parquet_rows;
CACHE TABLE totals AS SELECT k, sum(id) AS total FROM orc_rows GROUP BY k;
INSERT OVERWRITE DIRECTORY 'OUT/totals' USING csv SELECT *, DATE '2024-02-29' FROM totals;
CREATE TEMPORARY FUNCTION hive_upper AS 'org.apache.hadoop.hive.ql.udf.generic.GenericUDFUpper';
INSERT OVERWRITE DIRECTORY 'OUT/text' USING json
  SELECT hive_upper('a;b') AS word, count(*) AS n FROM totals; -- it's a comment; no statement
