-- Records the number of rows in one table, which spares GDAL from counting them. The triggers keep
-- the number right when the table is edited; GDAL knows them by their names.
INSERT INTO gpkg_ogr_contents SELECT '{table}', count(*) FROM {table};

CREATE TRIGGER trigger_insert_feature_count_{table} AFTER INSERT ON {table}
BEGIN
    UPDATE gpkg_ogr_contents SET feature_count = feature_count + 1 WHERE table_name = '{table}';
END;

CREATE TRIGGER trigger_delete_feature_count_{table} AFTER DELETE ON {table}
BEGIN
    UPDATE gpkg_ogr_contents SET feature_count = feature_count - 1 WHERE table_name = '{table}';
END;
