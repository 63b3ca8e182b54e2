{% from "styles.xml" import style -%}
<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- For map data {{ credit }} -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
{{ style(layer) }}
</qgis>
